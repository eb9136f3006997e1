version: 1
name: stored.finished
directory: ../..
seed: 1
market:
  type: economy
  date: 2024-03-01
  prices: prices.csv
  curve:
    zeroRates:
      "1": 0.04
      "5": 0.045
  assets:
    index:
      type: black-scholes
      drift: 0.07
      volatility: 0.2
      spot: 100
      dividendYield: 0
claim:
  type: gmmb
  years: 1
  premium: 1000000
  fee: 0.01
  monthsToAnniversary: 12
  policyYear: 1
  base: return-of-premium
hedge:
  rebalancesPerYear: 4
  capital: 60000
  instruments:
    - type: future
      symbol: IX
      multiplier: 5
      cost: 0.001
policy:
  type: lstm
  units: [3]
  baseline: none
  features: scale-free
  without: []
loss:
  type: mse
steps:
  greeks:
    type: greeks
    holdings: holdings.csv
    paths: 512
    shocks:
      indices: [-0.1]
      rates: []
      volatility: []
    byContract: true
  attribution:
    type: attribution
    market:
      type: economy
      date: 2024-02-29
      prices: prices.csv
      curve:
        zeroRates:
          "1": 0.04
          "5": 0.045
      assets:
        index:
          type: black-scholes
          drift: 0.07
          volatility: 0.2
          spot: 100
          dividendYield: 0
    paths: 512
  train:
    type: train
    effort: 0.1
    validationPaths: 256
    learningRate: 0.02
    schedule: cosine
    beta1: 0.9
    beta2: 0.99
    initialWeights: small-output
    whiten: true
    rotate: true
    averaging: 0.02
