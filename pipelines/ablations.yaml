# Two remarks of the paper, put to the test: that the ratchet helps as a feature when trading is frequent, and that an
# LSTM hedges better than a feed-forward network. No network has a baseline, which would see the ratchet for it.
version: 1
name: ablations
seed: 2020

market: { type: black-scholes, spot: 100, rate: 0.03, drift: 0.10, volatility: 0.15 }
claim: { type: ratchet-gmmb, years: 10 }
hedge:
  capital: 17.7
  instruments: [{ type: underlying }]

steps:
  train: { updates: 1500 }
  evaluate: { paths: 250000 }

matrix:
  trading:
    yearly: {}
    monthly: { hedge: { rebalancesPerYear: 12 } }
  method:
    optimum: { policy: { type: variance-optimal } }
    lstm: { policy: { type: lstm, baseline: none } }
    lstm-no-ratchet: { policy: { type: lstm, baseline: none, without: [ratchet] } }
    mlp: { policy: { type: mlp, baseline: none } }
    mlp-no-ratchet: { policy: { type: mlp, baseline: none, without: [ratchet] } }
