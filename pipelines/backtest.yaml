# The 10-year ratchet guarantee, fitted up to 1979 and tested from 1980 on. The prices here are SYNTHETIC. For a download:
#   longhedge run pipelines/backtest.yaml --set market.fit.file=FILE --set steps.backtest.file=FILE
# FILE is an absolute path, or one from this folder.
version: 1
name: backtest
seed: 2020

market:
  type: regime-switching
  rate: 0.03
  fit: { file: data/synthetic-index.csv, to: 1979-12-31 }
claim: { type: ratchet-gmmb, years: 10 }
hedge:
  rebalancesPerYear: 12
  instruments: [{ type: underlying }]

steps:
  train: { batch: 1000 } # the fixed budget of docs/results.md; {} chooses its own
  evaluate: {}
  backtest: { file: data/synthetic-index.csv, from: 1980-01-01, baselines: [none, delta] }

matrix:
  loss:
    mse: { loss: { type: mse } }
    semi-mse: { loss: { type: semi-mse } }
