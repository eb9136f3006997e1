import type { ActuarialView, Problem } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import type { Ledger } from '../ledger/ledger.js';
import type { Scenario } from '../scenario/scenario.js';
import { sharedDoubles, sumShares } from '../scenario/shared-arrays.js';
import { tailMean } from './risk.js';

const CTE_LEVELS = [0.7, 0.98];

/** What the actuary's view gathers, in shared memory. */
export interface YearTallies {
  /** Each path's hedging error with the capital left in cash. */
  readonly unhedged: Float64Array;
  /** `[task][year]` of sums over paths: the net flow, its square, the hedge's gains, and then each part. */
  readonly sums: Float64Array;
}

const [NET, SQUARE, GAINS, PARTS] = [0, 1, 2, 3];

const yearCount = ({ schedule }: Problem): number => Math.ceil(schedule.steps / schedule.stepsPerYear);
const yearSize = ({ claim }: Problem): number => PARTS + (claim.parts?.length ?? 0);

export function allocateYearTallies(problem: Problem, paths: number, tasks: number): YearTallies {
  return { unhedged: sharedDoubles(paths), sums: sharedDoubles(tasks * yearCount(problem) * yearSize(problem)) };
}

/** One thread's part in the actuary's view. */
export class YearTally {
  private readonly sums: Float64Array;
  private readonly row = new Float64Array(BLOCK);

  constructor(
    private readonly tallies: YearTallies,
    private readonly problem: Problem,
    private readonly capital: number,
  ) {
    this.sums = new Float64Array(yearCount(problem) * yearSize(problem));
  }

  recordGains({ scenario, positions }: Ledger, period: number, count: number): void {
    const { row, sums, problem } = this;
    const at = Math.floor(period / problem.schedule.rebalancesPerYear) * yearSize(problem) + GAINS;
    // Gains are wanted in money at the period's end: by today's curve first, and then by each path's own deflator.
    const discount = scenario.discounts[(period + 1) * problem.schedule.stride];
    positions.forEach((units, i) => {
      scenario.writeGain(i, period, row, 0, 1 / discount);
      const deflators = scenario.deflators(period + 1);
      let sum = sums[at];
      for (let p = 0; p < count; p++) sum += units[p] * row[p] * (discount / deflators[p]);
      sums[at] = sum;
    });
  }

  recordFlows(scenario: Scenario, block: number, count: number): void {
    const { claim } = scenario;
    const { cashFlows } = claim;
    const { row: net, sums, problem } = this;
    const { steps, stepsPerYear } = problem.schedule;
    const parts = (problem.claim.parts ?? []).map(({ name }) => claim.parts?.[name] as Float64Array);
    const unhedged = this.tallies.unhedged.subarray(block * BLOCK, block * BLOCK + count).fill(-this.capital);
    for (let year = 0, date = 0; date <= steps; year++) {
      const at = year * yearSize(problem);
      net.fill(0);
      for (; date <= Math.min((year + 1) * stepsPerYear, steps); date++) {
        const [from, deflators] = [date * BLOCK, scenario.deflatorsOn(date)];
        for (let p = 0; p < count; p++) {
          net[p] += cashFlows[from + p];
          unhedged[p] += cashFlows[from + p] * deflators[p];
        }
        for (let k = 0; k < parts.length; k++) {
          const amounts = parts[k];
          let sum = sums[at + PARTS + k];
          for (let p = 0; p < count; p++) sum += amounts[from + p];
          sums[at + PARTS + k] = sum;
        }
      }
      for (let p = 0; p < count; p++) {
        sums[at + NET] += net[p];
        sums[at + SQUARE] += net[p] * net[p];
      }
    }
    const final = scenario.deflatorsOn(steps);
    for (let p = 0; p < count; p++) unhedged[p] /= final[p];
  }

  flush(task: number): void {
    this.tallies.sums.set(this.sums, task * this.sums.length);
    this.sums.fill(0);
  }
}

/** `sorted` holds the hedging errors in ascending order. */
export function actuarialView(tallies: YearTallies, sorted: Float64Array, scenario: Scenario): ActuarialView {
  const { problem } = scenario;
  const [paths, size] = [sorted.length, yearSize(problem)];
  const means = sumShares(tallies.sums, new Float64Array(yearCount(problem) * size)).map((sum) => sum / paths);
  const years = Array.from({ length: yearCount(problem) }, (_, year) => {
    const own = means.subarray(year * size);
    const parts = (problem.claim.parts ?? []).map(({ name, income }, k) => [
      name,
      income ? 0 - own[PARTS + k] : own[PARTS + k],
    ]);
    const standardError = Math.sqrt(Math.max(own[SQUARE] - own[NET] ** 2, 0) / (paths - 1));
    return { year: year + 1, net: own[NET], standardError, parts: Object.fromEntries(parts), hedgeGains: own[GAINS] };
  });
  const { values, standardErrors } = tailExpectations(sorted, tallies.unhedged.toSorted());
  return { years, cte: values, standardErrors: { cte: standardErrors }, discount: scenario.finalDiscount };
}

/** CTE 70 and CTE 98 of two samples in ascending order: with the hedge, and without. */
export function tailExpectations(
  ...samples: [Float64Array, Float64Array]
): Record<'values' | 'standardErrors', ActuarialView['cte']> {
  const tails = samples.map((errors) => CTE_LEVELS.map((level) => tailMean(errors, level)));
  const pick = (figure: 'value' | 'standardError'): ActuarialView['cte'] => {
    const [hedged, unhedged] = tails.map((own) =>
      Object.fromEntries(own.map((tail, i) => [CTE_LEVELS[i], tail[figure]])),
    );
    return { hedged, unhedged };
  };
  return { values: pick('value'), standardErrors: pick('standardError') };
}
