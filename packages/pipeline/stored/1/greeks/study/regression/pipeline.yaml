version: 1
name: stored-greeks.regression
directory: ../..
seed: 5
market:
  type: black-scholes
  spot: 100
  rate: 0.03
  drift: 0.08
  volatility: 0.2
claim:
  type: gmwb
  years: 2
  withdrawalsPerYear: 2
  fee: 0.02
  monthsToAnniversary: 12
  policyYear: 1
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
  type: greeks
  paths: 1024
  method: auto
loss:
  type: mse
steps:
  train:
    type: train
    updates: 100
    batch: 256
    validationPaths: 1024
    learningRate: 0.02
    schedule: cosine
    beta1: 0.9
    beta2: 0.99
    initialWeights: small-output
    whiten: true
    rotate: true
    averaging: 0.02
  evaluate:
    type: evaluate
    paths: 200
    levels: [0.9]
    exportErrors: false
    exportPositions: 0
