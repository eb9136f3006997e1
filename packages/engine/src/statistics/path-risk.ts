import type { Effectiveness, PathRisk, Problem } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import type { Surplus } from '../ledger/surplus.js';
import { sharedDoubles, sumShares } from '../scenario/shared-arrays.js';
import { tailExpectations } from './actuarial.js';

/** What the risk along the path gathers, in shared memory. */
export interface PathTallies {
  /** Each path's greatest deficiency. */
  readonly hedged: Float64Array;
  readonly unhedged: Float64Array;
  /** `[task][period]` of sums over paths, for the surplus's changes h with the hedge and u without: h, u, h², u², hu. */
  readonly sums: Float64Array;
}

const SUMS = 5;

export function allocatePathTallies({ schedule }: Problem, paths: number, tasks: number): PathTallies {
  return {
    hedged: sharedDoubles(paths),
    unhedged: sharedDoubles(paths),
    sums: sharedDoubles(tasks * schedule.periods * SUMS),
  };
}

/** Adds the first `count` paths of a block, which belongs to `task`. */
export function recordPathRisk(
  tallies: PathTallies,
  task: number,
  block: number,
  count: number,
  hedged: Surplus,
  unhedged: Surplus,
): void {
  const periods = hedged.byDate.length - 1;
  for (const [{ byDate }, all] of [
    [hedged, tallies.hedged],
    [unhedged, tallies.unhedged],
  ] as const) {
    const greatest = all.subarray(block * BLOCK, block * BLOCK + count).fill(-Infinity);
    for (const surplus of byDate) for (let p = 0; p < count; p++) greatest[p] = Math.max(greatest[p], 0 - surplus[p]);
  }
  for (let period = 0; period < periods; period++) {
    const [from, to, bareFrom, bareTo] = [
      hedged.byDate[period],
      hedged.byDate[period + 1],
      unhedged.byDate[period],
      unhedged.byDate[period + 1],
    ];
    let [hs, us, hh, uu, hu] = [0, 0, 0, 0, 0];
    for (let p = 0; p < count; p++) {
      const h = to[p] - from[p];
      const u = bareTo[p] - bareFrom[p];
      hs += h;
      us += u;
      hh += h * h;
      uu += u * u;
      hu += h * u;
    }
    [hs, us, hh, uu, hu].forEach((sum, k) => (tallies.sums[(task * periods + period) * SUMS + k] += sum));
  }
}

/** `size` is the claim's notional, against which a liability that moves by rounding alone is told apart. */
export function pathRiskOf(tallies: PathTallies, { schedule }: Problem, liability: string, size: number): PathRisk {
  const paths = tallies.hedged.length;
  const means = sumShares(tallies.sums, new Float64Array(schedule.periods * SUMS)).map((sum) => sum / paths);
  const moving = Array.from({ length: schedule.periods }, (_, period) => {
    const [h, u, hh, uu, hu] = means.subarray(period * SUMS, (period + 1) * SUMS);
    const time = (period + 1) / schedule.rebalancesPerYear;
    return { time, hedged: hh - h * h, unhedged: uu - u * u, shared: hu - h * u };
  }).filter(({ unhedged }) => unhedged > (1e-7 * size) ** 2);
  const effectiveness = (periods: typeof moving): Effectiveness => {
    const total = (name: 'hedged' | 'unhedged' | 'shared'): number =>
      periods.reduce((sum, each) => sum + each[name], 0);
    // The gains are h − u, and the liability's change is −u.
    return {
      varianceRemoved: 1 - total('hedged') / total('unhedged'),
      offset: 1 - total('shared') / total('unhedged'),
    };
  };
  const byPeriod = moving.map((period) => ({ time: period.time, ...effectiveness([period]) }));
  const { values, standardErrors } = tailExpectations(tallies.hedged.toSorted(), tallies.unhedged.toSorted());
  return {
    liability,
    deficiency: values,
    standardErrors: { deficiency: standardErrors },
    ...(moving.length > 0 && { effectiveness: { ...effectiveness(moving), byPeriod } }),
  };
}
