# A short 30-day call, hedged daily with proportional costs, under entropic risk.
version: 1
name: costs
seed: 2020

market: { type: black-scholes, spot: 1, rate: 0, drift: 0, volatility: 0.2 }
claim: { type: european, option: call, strike: 1, years: 0.0821917808 } # 30 / 365
hedge: { rebalancesPerYear: 365 }
policy: { type: whalley-wilmott, aversion: 1 }
loss: { type: entropic, aversion: 1 }

steps:
  train: { batch: 1000 } # the fixed budget of docs/results.md; {} chooses its own
  evaluate: { paths: 500000 }

matrix:
  cost:
    10bp: { hedge: { instruments: [{ type: underlying, cost: 0.001 }] } }
    100bp: { hedge: { instruments: [{ type: underlying, cost: 0.01 }] } }
    10bp-averse:
      hedge: { instruments: [{ type: underlying, cost: 0.001 }] }
      policy: { aversion: 50 }
      loss: { aversion: 50 }
  method:
    unhedged: { policy: { type: none } }
    delta: { policy: { type: delta } }
    whalley-wilmott: {}
    band: { policy: { type: no-transaction-band } }
