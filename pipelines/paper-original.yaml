# Tables 3 to 7 of Carbonneau (2020), with the paper's own features and training. The whole takes hours; for one cell:
#   longhedge run pipelines/paper-original.yaml --only bsm.two-options.mse
version: 1
name: paper-original
seed: 2020

claim: { type: ratchet-gmmb, years: 10 }
policy: { type: lstm, units: [24, 24], features: paper }
loss: { type: mse }

steps:
  train:
    paths: 350000
    epochs: 150
    batch: 1000
    validationPaths: 75000
    initialWeights: glorot
    learningRate: 0.01
    schedule: constant
    beta2: 0.999
    whiten: false
    rotate: false
    averaging: 0
  evaluate: { paths: 1000000 }

matrix:
  market:
    bsm:
      market: { type: black-scholes, spot: 100, rate: 0.03, drift: 0.10, volatility: 0.15 }
      hedge: { capital: 17.7 } # the risk-neutral price, as the paper rounds it
    mjd:
      market:
        type: merton
        spot: 100
        rate: 0.03
        drift: 0.10
        volatility: 0.15
        jumpIntensity: 0.10
        jumpMean: -0.20
        jumpVolatility: 0.15
        riskAversion: -1.5
      hedge: { capital: 25.3 }
  hedge:
    stock-yearly:
      hedge: { instruments: [{ type: underlying }] }
    stock-monthly:
      hedge: { rebalancesPerYear: 12, instruments: [{ type: underlying }] }
    two-options:
      hedge: { instruments: [{ type: call }, { type: put }] }
    six-options:
      hedge:
        instruments:
          - { type: call, moneyness: 1.0 }
          - { type: call, moneyness: 1.1 }
          - { type: call, moneyness: 1.2 }
          - { type: put, moneyness: 1.0 }
          - { type: put, moneyness: 0.9 }
          - { type: put, moneyness: 0.8 }
  method:
    local-risk: { policy: { type: local-risk }, hedge: { capital: local-risk } }
    mse-local-capital: { hedge: { capital: local-risk } }
    mse: {}
    semi-mse:
      loss: { type: semi-mse }
      steps: { train: { learningRate: 0.0016666666666666668 } } # 0.01 / 6
