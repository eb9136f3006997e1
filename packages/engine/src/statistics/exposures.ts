import type { EvaluateResult, Exposures, Problem } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import type { Ledger } from '../ledger/ledger.js';
import { sharedDoubles, sumShares } from '../scenario/shared-arrays.js';

const BASIS_POINT = 1e-4;

/** A period's sums over paths are the exposure to each asset, and then that to rates. */
const periodSize = ({ market }: Problem): number => (market.assets ?? 1) + 1;
const taskSize = (problem: Problem): number => problem.schedule.periods * periodSize(problem);

export const allocateExposures = (problem: Problem, tasks: number): Float64Array =>
  sharedDoubles(tasks * taskSize(problem));

/** Adds the first `count` paths of one trading date to a task's part of `sums`. */
export function recordExposures(
  sums: Float64Array,
  task: number,
  { scenario, positions }: Ledger,
  period: number,
  count: number,
): void {
  const { problem, quotes } = scenario;
  const at = task * taskSize(problem) + period * periodSize(problem);
  positions.forEach((units, i) => {
    const total = (slopes?: Float64Array): number => {
      let sum = 0;
      for (let p = 0; slopes && p < count; p++) sum += units[p] * slopes[period * BLOCK + p];
      return sum;
    };
    sums[at + (problem.instruments[i].asset ?? 0)] += total(quotes[i].delta);
    sums[at + periodSize(problem) - 1] += BASIS_POINT * total(quotes[i].rho);
  });
}

export function exposuresOf(sums: Float64Array, problem: Problem, paths: number): EvaluateResult['exposures'] {
  const { market, schedule } = problem;
  const size = periodSize(problem);
  const named = (totals: Float64Array, count: number): Exposures => ({
    assets: Object.fromEntries((market.assetNames ?? []).map((name, asset) => [name, totals[asset] / count])),
    rates: totals[size - 1] / count,
  });
  const totals = sumShares(sums, new Float64Array(taskSize(problem)));
  const byDate = Array.from({ length: schedule.periods }, (_, period) => ({
    time: period / schedule.rebalancesPerYear,
    ...named(totals.subarray(period * size), paths),
  }));
  return { ...named(sumShares(totals, new Float64Array(size)), paths * schedule.periods), byDate };
}
