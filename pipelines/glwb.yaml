# A lifetime withdrawal guarantee with yearly step-ups, hedged each quarter with a future and a swap as rates move.
version: 1
name: glwb
seed: 2020

market:
  type: economy
  curve: { zeroRates: { 1: 0.02, 5: 0.03, 10: 0.035, 30: 0.04 } }
  rates: { type: hull-white, meanReversion: 0.08, volatility: 0.012 }
  assets:
    stocks: { type: black-scholes, spot: 100, drift: 0.06, volatility: 0.16, dividendYield: 0.02 }
  correlations: { stocks: { rates: -0.2 } }
claim:
  type: glwb
  age: 65
  lastAge: 105
  mortality: { type: gompertz-makeham }
  withdrawalRate: 0.05
  base: ratchet
  baseFee: 0.012
  lapse: { rate: 0.02 }
hedge:
  rebalancesPerYear: 4
  instruments: [{ type: future }, { type: swap, tenor: 20 }]

steps:
  price: { fairFee: false }
  train: { batch: 1000 } # the fixed budget of docs/results.md; {} chooses its own
  evaluate: { paths: 100000 }
