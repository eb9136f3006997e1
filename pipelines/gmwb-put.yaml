# The guarantee of gmwb.yaml with a one-month put beside the index: a network that is trained on the tail, against greeks.
version: 1
name: gmwb-put
seed: 2020

market: { type: black-scholes, spot: 100, rate: 0.05, drift: 0.08, volatility: 0.2 }
claim: { type: gmwb, years: 10, withdrawalsPerYear: 4, fee: 0.0096 }
hedge:
  rebalancesPerYear: 12
  instruments: [{ type: underlying }, { type: put }]
loss: { type: cvar, level: 0.98 }

steps:
  train:
    riskPremium: false # so that the tail is hedged, and not traded for the premium
    batch: 1000 # the fixed budget of docs/results.md; without it, training chooses its own
  evaluate: { paths: 250000, levels: [0.98, 0.999] }

matrix:
  method:
    greeks: { policy: { type: greeks } }
    cvar: {}
