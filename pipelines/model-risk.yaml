# Hedges made for Black-Scholes at 15% volatility, scored in markets that they were not made for.
version: 1
name: model-risk
seed: 2020

market: { type: black-scholes, spot: 100, rate: 0.03, drift: 0.10, volatility: 0.15 }
claim: { type: ratchet-gmmb, years: 10 }
hedge:
  instruments: [{ type: call }, { type: put }]

steps:
  train: { updates: 1500 }
  as-trained: &score { type: evaluate, paths: 250000 }
  volatility-25: { <<: *score, market: { volatility: 0.25 } }
  drift-3: { <<: *score, market: { drift: 0.03 } }
  jumps:
    <<: *score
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

matrix:
  method:
    local-risk: { policy: { type: local-risk } }
    mse: {}
    mse-across-ranges:
      steps: { train: { ranges: { volatility: [0.10, 0.30], drift: [0.02, 0.12] } } }
    mse-across-markets:
      steps:
        train:
          markets:
            home: { weight: 6 }
            volatile: { volatility: 0.25 }
            flat: { drift: 0.03 }
