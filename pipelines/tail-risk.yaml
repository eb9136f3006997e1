# Three penalties under the same position limits. Without limits CVaR has no minimum here, unless the risk premium is taken out.
version: 1
name: tail-risk
seed: 2020

market: { type: black-scholes, spot: 100, rate: 0.03, drift: 0.10, volatility: 0.15 }
claim: { type: ratchet-gmmb, years: 10 }
hedge:
  instruments: [{ type: underlying, limits: [-1, 1] }]

steps:
  train: { updates: 1500 }
  evaluate: { paths: 500000 }

matrix:
  loss:
    mse: { loss: { type: mse } }
    semi-mse: { loss: { type: semi-mse } }
    cvar: { loss: { type: cvar, level: 0.95 } }
    cvar-no-premium: { loss: { type: cvar, level: 0.95 }, steps: { train: { riskPremium: false } } }
