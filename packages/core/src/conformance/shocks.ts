import type { Grid } from '../grid.js';
import type { Dynamics, Market, Paths } from '../market.js';
import {
  demandFinite,
  demandRepeatable,
  FEW_PATHS,
  randomStream,
  rowOf,
  simulate,
  someRows,
  tableOf,
} from './arrays.js';
import { demand, demandMean, ROUNDING, shown, STANDARD_ERRORS, standardised } from './demand.js';
import { demandFair } from './martingales.js';

const MOST_DRIVEN_PATHS = 5000;

/** Standard normal shocks, laid out like the prices. Date 0 has none. */
export function shocksOn({ steps }: Grid, count: number): Float64Array {
  const random = randomStream(2);
  return new Float64Array((steps + 1) * count).map((_, at) => (at < count ? NaN : random.normal()));
}

/** Fails when anything on a date is correlated with the shock of the step after it. */
export function demandUnforeseen(paths: Paths, shocks: Float64Array): void {
  for (const date of someRows(paths.grid.steps - 1)) {
    demandFair('the next shock', paths, date, rowOf(shocks, paths.count, date + 1), 1);
  }
}

/** Fails unless the first step of `values` rises with its shock. A law with atoms may have no Brownian part. */
export function demandDriven(what: string, values: Float64Array, count: number, shocks: Float64Array): void {
  const first = rowOf(values, count, 1);
  if (new Set(first).size < count) return;
  const correlation = standardised(first).reduce((sum, value, path) => sum + value * shocks[count + path], 0) / count;
  demand(
    correlation > STANDARD_ERRORS / Math.sqrt(count),
    `${what} on date 1 must rise with its shock, and their correlation is ${shown(correlation)}`,
  );
}

/** Holds `drive`, given standard normal shocks, to the law of `sample`, which `simulate` made. */
export function checkDrive(market: Market, dynamics: Dynamics, sample: Paths): void {
  const { grid } = sample;
  const drive = (count: number, stale: number): Paths => {
    const driven: Dynamics = { simulate: (paths, random) => dynamics.drive?.(paths, shocksOn(grid, count), random) };
    return simulate(market, driven, grid, count, stale);
  };
  const count = Math.min(sample.count, MOST_DRIVEN_PATHS);
  const paths = drive(count, NaN);
  demandFinite(tableOf(paths));
  demandRepeatable(dynamics, dynamics, (_, stale) => tableOf(drive(FEW_PATHS, stale)));
  const shocks = shocksOn(grid, count);
  demandDriven('the price', paths.prices[0], count, shocks);
  demandUnforeseen(paths, shocks);
  const [driven, free] = [paths, sample].map(({ prices: [price], count: all }) =>
    rowOf(price, all, grid.steps).map((value) => Math.log(value / market.spot)),
  );
  for (const [power, what] of ['log-return', 'squared log-return'].entries()) {
    // The two samples draw from one stream. Taken in opposite orders, their paths are independent pairs.
    const gap = (path: number): number => driven[path] ** (power + 1) - free[free.length - 1 - path] ** (power + 1);
    demandMean(`the mean ${what} of drive less that of simulate`, 0, { count, scale: ROUNDING * count }, gap);
  }
}
