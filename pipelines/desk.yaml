# A hedging desk's morning on SYNTHETIC files: the Greeks, the change since yesterday explained, and a policy for today.
# docs/desk.md goes through it, and then makes the orders.
version: 1
name: desk

market:
  type: economy
  date: 2024-03-01
  prices: data/desk/prices.csv
  curve: { file: data/desk/curves.csv }
  rates: { type: hull-white, meanReversion: 0.04, volatility: 0.01 }
  assets:
    large: { type: black-scholes, drift: 0.05, volatility: 0.16, dividendYield: 0.015 }
    small: { type: black-scholes, drift: 0.055, volatility: 0.22, dividendYield: 0.012 }
  correlations: { large: { small: 0.8 } }

claim:
  type: book
  file: data/desk/in-force-2024-03-01.csv
  funds:
    Large fund: { weights: { large: 1 } }
    Small fund: { weights: { small: 1 } }
  mortality: { type: gompertz-makeham }

hedge:
  rebalancesPerYear: 12
  instruments:
    - { type: future, asset: large, symbol: LG, multiplier: 50, cost: 0.0001 }
    - { type: future, asset: small, symbol: SM, multiplier: 50, cost: 0.0001 }
    - { type: swap, tenor: 5, multiplier: 10000, cost: 0.0001 } # a contract is 1,000,000 of notional

steps:
  greeks: { holdings: data/desk/holdings-2024-03-01.csv }
  attribution:
    market: { date: 2024-02-29 }
    claim: { file: data/desk/in-force-2024-02-29.csv }
    holdings: { earlier: data/desk/holdings-2024-02-29.csv, today: data/desk/holdings-2024-03-01.csv }
  train: { updates: 200, batch: 256 } # a short budget; {} is the full one
