# The exact optimum of the mean squared error, on the very test paths of paper.yaml.
version: 1
name: optimum
seed: 2020

claim: { type: ratchet-gmmb, years: 10 }
policy: { type: variance-optimal }

steps:
  evaluate: { paths: 1000000 }

matrix:
  market:
    bsm:
      market: { type: black-scholes, spot: 100, rate: 0.03, drift: 0.10, volatility: 0.15 }
      hedge: { capital: 17.7 } # the risk-neutral price, as the paper rounds it
    mjd:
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
      hedge: { capital: 25.3 }
  hedge:
    stock-yearly:
      hedge: { instruments: [{ type: underlying }] }
    stock-monthly:
      hedge: { rebalancesPerYear: 12, instruments: [{ type: underlying }] }
    two-options:
      hedge: { instruments: [{ type: call }, { type: put }] }
    six-options:
      hedge:
        instruments:
          - { type: call, moneyness: 1.0 }
          - { type: call, moneyness: 1.1 }
          - { type: call, moneyness: 1.2 }
          - { type: put, moneyness: 1.0 }
          - { type: put, moneyness: 0.9 }
          - { type: put, moneyness: 0.8 }
