import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { BacktestFigures, BacktestResult, InputFile } from '@longhedge/core';
import { readDividends, readPrices, STALE_DAYS, valueOn } from '@longhedge/data';
import { fitEconomy, runPipeline } from '@longhedge/pipeline';
import { ToolError } from '../shared/command.js';

const YEARS = 10;
const CLAIM = { type: 'gmmb', years: YEARS, base: 'ratchet', fee: 0.015 };
const FUTURE = { type: 'future', tenor: 0.25, cost: 0.0002 };
/** It is replaced each period, so a cost would be charged on the whole position every time. */
const SWAP = { type: 'swap', tenor: 10 };
/** Under a tenth of the default training, so that the whole study takes minutes. */
const TRAIN = { updates: 250, batch: 512 };

export interface Files {
  /** Daily closes from 1950, and a second file for the contracts that outlive the first. */
  readonly prices: string;
  readonly laterPrices: string;
  readonly dividends: string;
  readonly curves: string;
}

/** One contract under each hedge. `network` has the liability that the other monthly hedges are measured against. */
export interface Cohort {
  readonly start: string;
  readonly end: string;
  readonly hedges: Readonly<Record<'none' | 'delta' | 'greeks' | 'network', BacktestFigures>>;
}

const input = (name: string): InputFile => ({ name, bytes: readFileSync(name) });

/** The economy as it could be fitted at the close of the last trading day of January. */
async function marketOf(files: Files, year: number): Promise<{ start: string; market: Record<string, unknown> }> {
  const to = `${year}-01-31`;
  const { dates, prices } = await readPrices(input(files.prices), { to });
  const dividends = await readDividends(input(files.dividends), { dates, values: prices }, { unit: 'points' });
  // The file's months are interpolated between quarters, so only the last quarter's end is surely known.
  const dividendYield = valueOn(dividends, `${year - 1}-12-31`, STALE_DAYS.dividends)?.value;
  const { market } = await fitEconomy('black-scholes', [files.prices], { to, curves: { file: files.curves } });
  const [[name, stocks]] = Object.entries(market.assets);
  return {
    start: dates[dates.length - 1],
    market: {
      ...market,
      assets: { stocks: { ...stocks, dividendYield } },
      correlations: { stocks: market.correlations?.[name] },
    },
  };
}

async function backtested(pipeline: object, out: string): Promise<BacktestResult & { capital?: number }> {
  const [run] = (
    await runPipeline({ version: 1, seed: 2020, claim: CLAIM, ...pipeline }, { out, overwrite: true, threads: 1 })
  ).runs;
  if (run.status !== 'done') throw new ToolError(`${out}: ${run.error}`);
  const result = run.steps.backtest as unknown as BacktestResult;
  if (result.windows !== 1 || result.windowsSeenByFit !== 0) throw new ToolError(`${out}: expected one unseen window`);
  return { ...result, capital: run.capital };
}

/** Fits, trains and follows the contract that begins in `year`. Finished runs in `out` are kept. */
export async function cohortOf(files: Files, year: number, out: string): Promise<Cohort> {
  const { start, market } = await marketOf(files, year);
  const backtest = {
    file: year + YEARS <= 2018 ? files.prices : files.laterPrices,
    from: start,
    to: `${year + YEARS}-02-07`,
    starts: 'yearly',
    dividends: { file: files.dividends, unit: 'points' },
    curves: { file: files.curves },
  };
  const network = await backtested(
    {
      market,
      hedge: { rebalancesPerYear: 12, instruments: [FUTURE, SWAP] },
      steps: { train: TRAIN, backtest: { ...backtest, baselines: ['none', 'greeks'] } },
    },
    join(out, `${year}`),
  );
  // The baseline delta knows one curve, so its market has no random rates. It meets the real ones all the same.
  const delta = await backtested(
    {
      market: { type: market.type, curve: market.curve, assets: market.assets },
      hedge: { rebalancesPerYear: 12, instruments: [FUTURE], capital: network.capital },
      policy: { type: 'delta' },
      steps: { backtest: { ...backtest, baselines: [] } },
    },
    join(out, `${year}-delta`),
  );
  const { none, greeks } = network.baselines;
  return {
    start,
    end: network.worstWindow[network.worstWindow.length - 1].date,
    hedges: { none, delta, greeks, network },
  };
}
