# The ratchet guarantee under Heston: what options add to the stock, and what it is worth to see the variance.
# The networks have no baseline, which would see the variance for them.
version: 1
name: stochastic-volatility
seed: 2020

market:
  type: heston
  spot: 100
  rate: 0.03
  drift: 0.10
  variance: 0.04
  meanReversion: 1.5
  longRunVariance: 0.04
  volOfVariance: 0.5
  correlation: -0.7
claim: { type: ratchet-gmmb, years: 10 }

steps:
  train: { updates: 1500 }
  evaluate: { paths: 250000 }

matrix:
  hedge:
    stock: { hedge: { instruments: [{ type: underlying }] } }
    two-options: { hedge: { instruments: [{ type: call }, { type: put }] } }
  method:
    blind: { policy: { type: lstm, baseline: none, without: [variance] } }
    sees-variance: { policy: { type: lstm, baseline: none } }
