import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { runPipeline } from '../../index.js';
import { study } from '../../pipeline.fixture.js';

/** The last day of the month that lies `months` after January 2000. */
export const monthEnd = (months) => new Date(Date.UTC(2000, months + 1, 0)).toISOString().slice(0, 10);

export const pricesText = (prices) => `Date,Close\n${prices.map((price, i) => `${monthEnd(i)},${price}\n`).join('')}`;

export const HEDGE = `market: { type: black-scholes, rate: 0.03, drift: 0.1, volatility: 0.15 }
claim: { type: ratchet-gmmb, years: 2 }
hedge:
  capital: 9
  rebalancesPerYear: 12
  instruments: [{ type: underlying, cost: 0.001 }, { type: put, moneyness: 0.9, tenor: 0.25 }]
policy: { type: lstm, units: [6] }
`;

export const TRAIN = { updates: 15, batch: 64 };

/** Trains, and gives the first test path as `evaluate` exported it: its prices before maturity, and each period's rows. */
export async function trained(text = HEDGE, more = {}) {
  const evaluate = { paths: 64, levels: [0.5], exportPositions: 1, exportErrors: true };
  const steps = { train: TRAIN, evaluate, ...more };
  const { file, out, folder } = study(`${text}steps: ${JSON.stringify(steps)}\n`);
  const [{ id, steps: results }] = (await runPipeline(file, { out, threads: 1 })).runs;
  const rows = parse(readFileSync(join(out, id, results.evaluate.files.positions)), {
    columns: true,
    cast: true,
    bom: true,
  });
  const periods = [...new Set(rows.map(({ period }) => period))].map((n) => rows.filter(({ period }) => period === n));
  const write = (prices, name = 'prices.csv') => {
    writeFileSync(join(folder, name), pricesText(prices));
    return join(folder, name);
  };
  return { run: join(out, id), out, periods, prices: periods.map(([{ underlying }]) => underlying), write };
}

/** The result of a backtest on these monthly prices, and the run's warnings. */
export async function backtested(prices, step = {}, text = HEDGE) {
  const steps = { train: TRAIN, backtest: { file: 'prices.csv', baselines: [], ...step } };
  const { file, out } = study(`${text}steps: ${JSON.stringify(steps)}\n`, {
    'prices.csv': typeof prices === 'string' ? prices : pricesText(prices),
  });
  const [run] = (await runPipeline(file, { out, threads: 1 })).runs;
  expect(run.error).toBeUndefined();
  return { ...run.steps.backtest, warnings: run.warnings ?? [] };
}
