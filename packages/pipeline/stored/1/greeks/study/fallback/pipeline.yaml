version: 1
name: stored-greeks.fallback
directory: ../..
seed: 5
market:
  type: black-scholes
  spot: 100
  rate: 0.03
  drift: 0.08
  volatility: 0.2
claim:
  type: ratchet-gmmb
  years: 2
hedge:
  rebalancesPerYear: 2
  capital: 10
  instruments:
    - type: underlying
      cost: 0.001
    - type: put
      moneyness: 0.9
      cost: 0
policy:
  type: lstm
  units: [3]
  features: scale-free
  without: []
loss:
  type: mse
steps:
  train:
    type: train
    updates: 2
    batch: 256
    validationPaths: 1024
    learningRate: 50
    averaging: 0
    schedule: cosine
    beta1: 0.9
    beta2: 0.99
    initialWeights: small-output
    whiten: true
    rotate: true
  evaluate:
    type: evaluate
    paths: 200
    levels: [0.9]
    exportErrors: false
    exportPositions: 0
