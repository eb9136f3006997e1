# Values and hedges 190 SYNTHETIC policies in the layout of Gan and Valdez (2017): 19 products, ten funds, five indices.
# A real extract in that layout runs with --set claim.file=FILE.
version: 1
name: in-force
seed: 2020

market:
  type: economy
  curve: { zeroRates: { 1: 0.003, 5: 0.018, 10: 0.028, 20: 0.034, 30: 0.036 } }
  assets:
    large: { type: black-scholes, drift: 0.07, volatility: 0.1514 }
    small: { type: black-scholes, drift: 0.08, volatility: 0.2052 }
    abroad: { type: black-scholes, drift: 0.07, volatility: 0.1705 }
    bonds: { type: black-scholes, drift: 0.04, volatility: 0.0429 }
    money: { type: black-scholes, drift: 0.035, volatility: 0.005 }
  correlations:
    large: { small: 0.7619, abroad: 0.5571, bonds: 0.2369, money: -0.0383 }
    small: { abroad: 0.4433, bonds: 0.1303, money: -0.0334 }
    abroad: { bonds: 0.1505, money: -0.0347 }
    bonds: { money: 0.036 }

claim:
  type: book
  file: data/synthetic-in-force.csv
  columns:
    id: recordID
    count: survivorShip
    class: gender
    product: productType
    maturityDate: matDate # issueDate, birthDate and rollUpRate go by their own names
    valuationDate: currentDate
    fee: riderFee
    otherFee: baseFee # here a charge on the account that is not the hedger's
    guarantee: gbAmt
    withdrawalBalance: gmwbBalance
    withdrawalRate: wbWithdrawalRate
  ignore:
    [withdrawal, FundNum1, FundNum2, FundNum3, FundNum4, FundNum5, FundNum6, FundNum7, FundNum8, FundNum9, FundNum10]
  funds:
    FundValue1: { fee: FundFee1, weights: { large: 1 } }
    FundValue2: { fee: FundFee2, weights: { small: 1 } }
    FundValue3: { fee: FundFee3, weights: { abroad: 1 } }
    FundValue4: { fee: FundFee4, weights: { bonds: 1 } }
    FundValue5: { fee: FundFee5, weights: { money: 1 } }
    FundValue6: { fee: FundFee6, weights: { large: 0.6, small: 0.4 } }
    FundValue7: { fee: FundFee7, weights: { large: 0.5, abroad: 0.5 } }
    FundValue8: { fee: FundFee8, weights: { large: 0.5, bonds: 0.5 } }
    FundValue9: { fee: FundFee9, weights: { small: 0.3, abroad: 0.7 } }
    FundValue10: { fee: FundFee10, weights: { large: 0.2, small: 0.2, abroad: 0.2, bonds: 0.2, money: 0.2 } }
  codes:
    product:
      DBRP: gmdb
      DBRU: { product: gmdb, base: roll-up }
      DBSU: { product: gmdb, base: ratchet }
      MBRP: gmmb
      MBRU: { product: gmmb, base: roll-up }
      MBSU: { product: gmmb, base: ratchet }
      DBMB: { product: gmmb+gmdb, base: ratchet }
      ABRP: gmab
      ABRU: { product: gmab, base: roll-up }
      ABSU: { product: gmab, base: ratchet }
      DBAB: { product: gmab+gmdb, base: ratchet }
      IBRP: gmib
      IBRU: { product: gmib, base: roll-up }
      IBSU: { product: gmib, base: ratchet }
      DBIB: { product: gmib+gmdb, base: ratchet }
      WBRP: gmwb
      WBRU: { product: gmwb, base: roll-up }
      WBSU: { product: gmwb, base: ratchet }
      DBWB: { product: gmwb+gmdb, base: ratchet, deathBase: return-of-premium }
  defaults: { withdrawalsPerYear: 1, horizonYears: 30, annuityInterest: 0.05127 }
  mortalityByClass: # laws in place of tables, such as M: { file: male.xml }
    M: { type: gompertz-makeham, scale: 0.000005 }
    F: { type: gompertz-makeham }
  settlementsPerYear: 1

hedge:
  rebalancesPerYear: 1
  instruments:
    - { type: future, asset: large }
    - { type: future, asset: small }
    - { type: future, asset: abroad }
    - { type: future, asset: bonds }

steps:
  value: {}
  train: { updates: 100, batch: 256, validationPaths: 2048 } # a short budget; {} is the full one
  evaluate: { paths: 10000 }
