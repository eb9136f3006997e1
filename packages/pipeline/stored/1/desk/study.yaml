version: 1
name: stored
seed: 1
market:
  type: economy
  date: 2024-03-01
  prices: prices.csv
  curve: { zeroRates: { 1: 0.04, 5: 0.045 } }
  assets: { index: { type: black-scholes, drift: 0.07, volatility: 0.2 } }
claim: { type: gmmb, years: 1, premium: 1000000, fee: 0.01 }
hedge:
  capital: 60000
  rebalancesPerYear: 4
  instruments: [{ type: future, symbol: IX, multiplier: 5, cost: 0.001 }]
policy: { type: lstm, units: [3], baseline: none }
steps:
  greeks: { holdings: holdings.csv, paths: 512, shocks: { indices: [-0.1], rates: [], volatility: [] } }
  attribution: { market: { date: 2024-02-29 }, paths: 512 }
  train: { effort: 0.1, validationPaths: 256 }
matrix:
  run:
    finished: {}
    stopped: { seed: 2 }
