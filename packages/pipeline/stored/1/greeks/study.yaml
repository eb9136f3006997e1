# Stored with format version 1.
version: 1
name: stored-greeks
seed: 5

market: { type: black-scholes, spot: 100, rate: 0.03, drift: 0.08, volatility: 0.2 }
claim: { type: ratchet-gmmb, years: 2 }
hedge:
  rebalancesPerYear: 2
  capital: 10
  instruments: [{ type: underlying, cost: 0.001 }, { type: put, moneyness: 0.9 }]
policy: { type: lstm, units: [3] }

steps:
  train: { updates: 100, batch: 256, validationPaths: 1024 }
  evaluate: { paths: 200, levels: [0.9] }

matrix:
  case:
    correction: { loss: { type: semi-mse } }
    fallback: { steps: { train: { updates: 2, learningRate: 50, averaging: 0 } } }
    regression:
      claim: { type: gmwb, years: 2, withdrawalsPerYear: 2, fee: 0.02 }
      policy: { type: greeks, paths: 1024 }
