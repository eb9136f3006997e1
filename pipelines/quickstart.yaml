# A 10-year ratchet guarantee in a market with jumps, hedged once a year with a call and a put.
version: 1
name: quickstart
seed: 7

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
claim: { type: ratchet-gmmb, years: 10 }
hedge:
  capital: risk-neutral
  instruments:
    - { type: call, moneyness: 1.0 }
    - { type: put, moneyness: 1.0 }

steps:
  price: {}
  train: {}
  evaluate: { paths: 250000 }

matrix:
  method:
    unhedged: { policy: { type: none } }
    mse: { loss: { type: mse } }
    semi-mse: { loss: { type: semi-mse } }
