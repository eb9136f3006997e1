import { InputError, type Problem } from '@longhedge/core';
import { planBumps, type BumpPlan } from './bumps.js';
import { variablesOf } from './variables.js';

/** The paths that are simulated together. */
export const PATHS_PER_BLOCK = 64;

/** Which paths a trading date keeps. */
export interface PlannedDate {
  /** Whether the claim reads the price in the coming period. The pathwise slope changes only across such a fixing. */
  readonly hasFixing: boolean;
  /** Blocks that follow the pricing measure from this date on. The regression takes the first `regressed` of them. */
  readonly blocks: readonly number[];
  readonly regressed: number;
}

/** The share of the paths that follow the pricing measure from today. */
const UNTILTED = 0.4;
const PATHS = { least: 4096, most: 65_536 };
/** Limits on the default sample: steps simulated or valued, and regression rows on fixing dates and on others. */
const BUDGET = { steps: 1.8e8, fixingRows: 2e6, otherRows: 1.5e6 };
/** 2 GB in all. */
const MOST_NUMBERS = 5e8;

interface Size {
  readonly paths: number;
  /** Dates without a fixing regress on one block in this many. */
  readonly thinning: number;
  readonly hasFixing: readonly boolean[];
}

function sizeOf({ claim, schedule }: Problem, { dates, grid, firsts }: BumpPlan, wanted?: number): Size {
  const hasFixing = firsts.map((first, period) => first !== firsts[period + 1]);
  const affordable = Math.min(
    BUDGET.steps / ((claim.cost ?? 1) * dates.length * grid.steps + schedule.steps),
    BUDGET.fixingRows / hasFixing.filter(Boolean).length,
  );
  const usual = Math.min(Math.max(affordable, PATHS.least), PATHS.most);
  const otherPaths = Math.max(BUDGET.otherRows / schedule.periods, PATHS.least);
  const paths = wanted ?? usual;
  return { paths, thinning: Math.max(Math.floor(Math.min(paths, usual) / otherPaths), 1), hasFixing };
}

/** A date with a fixing needs every path's residual from the next date, so both dates keep all paths. */
const keepsAll = ({ hasFixing }: Size, period: number): boolean => hasFixing[period] || hasFixing[period - 1];

/** Throws an `InputError` when the sample would not fit in memory. */
export function checkSampleSize(problem: Problem, wanted?: number): void {
  const size = sizeOf(problem, planBumps(problem), wanted);
  const dates = size.hasFixing.reduce((sum, _, period) => sum + (keepsAll(size, period) ? 1 : 1 / size.thinning), 0);
  const most = Math.floor(MOST_NUMBERS / (dates * (variablesOf(problem).length + 2)));
  if (size.paths <= most) return;
  throw new InputError(
    `delta cannot keep ${Math.round(size.paths)} paths of ${problem.schedule.periods} trading dates in memory; ` +
      `set its paths to at most ${most}, or rebalance less often`,
    { key: ['policy', 'paths'] },
  );
}

/** `starts` holds the period in which each block joins the sample. */
export function planSample(
  problem: Problem,
  bumps: BumpPlan,
  wanted?: number,
): { starts: number[]; dates: PlannedDate[] } {
  const size = sizeOf(problem, bumps, wanted);
  const all = Array.from({ length: Math.ceil(size.paths / PATHS_PER_BLOCK) }, (_, block) => block);
  const starts = all.map((block) =>
    Math.floor(problem.schedule.periods * (Math.max(block / all.length - UNTILTED, 0) / (1 - UNTILTED)) ** 2),
  );
  const dates = size.hasFixing.map((hasFixing, period) => {
    const joined = all.filter((block) => starts[block] <= period);
    const few = joined.filter((block) => block % size.thinning === 0);
    const rest = keepsAll(size, period) ? joined.filter((block) => block % size.thinning !== 0) : [];
    return { hasFixing, blocks: [...few, ...rest], regressed: hasFixing ? joined.length : few.length };
  });
  return { starts, dates };
}
