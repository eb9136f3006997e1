version: 1
name: stored
directory: ../..
seed: 1
market:
  type: black-scholes
  spot: 100
  rate: 0.03
  drift: 0.07
  volatility: 0.2
claim:
  type: book
  file: book.csv
  valuationDate: 2000-01-31
  groups: 14
  funds:
    Stocks:
      fee: 0.005
      beta: 1
      trackingError: 0
    Cash:
      beta: 0
      trackingError: 0
  codes:
    product:
      L:
        product: glwb
        withdrawalRate: 0.25
        lastAge: 74
        baseFee: 0.01
      I:
        product: gmib
        incomeRate: 0.1
      A:
        product: gmab
        renewalYears: 2
      W:
        product: gmwb
        withdrawalRate: 0.2
        withdrawalBalance: 90
      R:
        product: rila
        cap: 0.1
        buffer: 0.1
  defaults:
    fee: 0.01
    otherFee: 0.005
    withdrawalsPerYear: 1
  mortality:
    type: gompertz-makeham
    improvement: 0.01
hedge:
  rebalancesPerYear: 1
  capital: 50
  instruments:
    - type: underlying
      cost: 0
policy:
  type: lstm
  units: [3]
  baseline: none
  features: scale-free
  without: []
loss:
  type: mse
steps:
  value:
    type: value
    paths: 64
  train:
    type: train
    updates: 30
    batch: 128
    validationPaths: 128
    learningRate: 0.02
    schedule: cosine
    beta1: 0.9
    beta2: 0.99
    initialWeights: small-output
    whiten: true
    rotate: true
    averaging: 0.02
