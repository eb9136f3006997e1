# A 10-year put where interest rates move, hedged each month with the index alone, and with a bond too.
version: 1
name: rates
seed: 2020

market:
  type: economy
  curve: { zeroRates: { 1: 0.02, 5: 0.03, 10: 0.035, 30: 0.04 } }
  rates: { type: hull-white, meanReversion: 0.08, volatility: 0.012 }
  assets:
    stocks: { type: black-scholes, spot: 100, drift: 0.06, volatility: 0.16, dividendYield: 0.02 }
  correlations: { stocks: { rates: -0.2 } }
claim: { type: european, option: put, strike: 100, years: 10 }
hedge:
  rebalancesPerYear: 12
  instruments: [{ type: underlying }]

steps:
  price: {}
  train: { batch: 1000 } # the fixed budget of docs/results.md; {} chooses its own
  evaluate: { paths: 250000 }

matrix:
  method:
    unhedged: { policy: { type: none } }
    index: {}
    index-and-bond: { hedge: { instruments: [{ type: underlying }, { type: bond, tenor: 10 }] } }
