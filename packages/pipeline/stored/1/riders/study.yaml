version: 1
name: stored
seed: 1
market: { type: black-scholes, spot: 100, rate: 0.03, drift: 0.07, volatility: 0.2 }
claim:
  type: book
  file: book.csv
  valuationDate: 2000-01-31
  groups: 14
  funds: { Stocks: { fee: 0.005 }, Cash: { beta: 0 } }
  codes:
    product:
      L: { product: glwb, withdrawalRate: 0.25, lastAge: 74, baseFee: 0.01 }
      I: { product: gmib, incomeRate: 0.1 }
      A: { product: gmab, renewalYears: 2 }
      W: { product: gmwb, withdrawalRate: 0.2, withdrawalBalance: 90 }
      R: { product: rila, cap: 0.1, buffer: 0.1 }
  defaults: { fee: 0.01, otherFee: 0.005, withdrawalsPerYear: 1 }
  mortality: { type: gompertz-makeham, improvement: 0.01 }
hedge: { capital: 50, instruments: [{ type: underlying }] }
policy: { type: lstm, units: [3], baseline: none }
steps:
  value: { paths: 64 }
  train: { updates: 30, batch: 128, validationPaths: 128 }
