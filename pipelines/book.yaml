# A book of 500 SYNTHETIC model points with deaths, dynamic lapses and basis risk, hedged each quarter as one claim.
version: 1
name: book
seed: 2020

market: { type: black-scholes, spot: 100, rate: 0.03, drift: 0.07, volatility: 0.17 }
claim:
  type: book
  file: data/synthetic-book.csv
  columns:
    id: Policy
    product: Rider
    base: Base type
    rollUpRate: Roll-up
    account: Fund value
    guarantee: Benefit base
    fee: Rider fee
    months: Months left
  codes:
    product: { MB: gmmb, DB: gmdb, MB-DB: gmmb+gmdb, WB: gmwb }
    base: { ROP: return-of-premium, ROLL: roll-up, MAX: ratchet }
  mortality: { type: gompertz-makeham }
  lapse: { rate: 0.05, dynamic: {}, surrenderCharges: [0.05, 0.04, 0.03, 0.02, 0.01] }
  fund: { beta: 0.9, trackingError: 0.02 }
hedge:
  rebalancesPerYear: 4
  instruments: [{ type: underlying }]

steps:
  price: { fairFee: false }
  train: { batch: 1000 } # the fixed budget of docs/results.md; {} chooses its own
  evaluate: { paths: 50000 }

matrix:
  method:
    delta: { policy: { type: delta } }
    semi-mse: { loss: { type: semi-mse } }
