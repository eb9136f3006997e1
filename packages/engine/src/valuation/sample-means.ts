import { createSchedule, wholeSteps, type Problem, type Schedule } from '@longhedge/core';
import { CONTROL, figureCount, type PriceJob, type Valuation } from './price-job.js';
import type { RunContext } from '../threads/run-context.js';
import { sharedDoubles, sumShares } from '../scenario/shared-arrays.js';

/** The gap between a claim and its approximation varies so little that this share of the paths measures it. */
const GAP_SHARE = 0.01;
const LEAST_GAP_PATHS = 1024;

export interface Mean {
  readonly value: number;
  readonly standardError: number;
}

/** A market with quadrature nodes is exact on any grid, so it needs only the dates that the claim looks at. */
export function pricingSchedule({ market, claim, schedule }: Problem): Schedule {
  if (!market.pricing?.quadrature) return schedule;
  const needed = [claim.frequency ?? 1, market.frequency ?? 1];
  for (let perYear = 1; perYear < schedule.stepsPerYear; perYear++) {
    if (wholeSteps(claim.years, perYear) !== undefined) return createSchedule(claim.years, perYear, needed);
  }
  return schedule;
}

export interface Request extends Valuation {
  readonly paths: number;
  /** Whether to take out what the control variate explains. */
  readonly controlled?: boolean;
  /** The step under which to show progress. */
  readonly key?: string;
}

/** The mean of each figure under the pricing measure. Equal numbers of paths are the same paths. */
export async function sampleMeans(context: RunContext, { paths, controlled, key, ...what }: Request): Promise<Mean[]> {
  const { spec, problem } = context.run;
  const count = figureCount(problem.claim, what);
  const tasks = context.tasksFor(paths, 1);
  const sums = sharedDoubles(3 * count * tasks);
  const job: PriceJob = { type: 'price', ...what, paths, tasks, schedule: pricingSchedule(problem), sums };
  await context.sweep(job, paths, key);
  const moments = sumShares(sums, new Float64Array(3 * count)).map((sum) => sum / paths);
  if (!moments.every(Number.isFinite)) {
    throw new Error(`the claim ${spec.claim.type} has no finite price in the market ${spec.market.type}`);
  }
  const control = moments[3 * CONTROL];
  const spread = moments[3 * CONTROL + 1] - control * control;
  return Array.from({ length: count }, (_, figure) => {
    const [mean, square, product] = moments.subarray(3 * figure);
    const covariance = product - mean * control;
    const slope = controlled && spread > 1e-16 ? covariance / spread : 0;
    const variance = Math.max(square - mean * mean - slope * covariance, 0);
    return { value: mean - slope * control, standardError: Math.sqrt(variance / (paths - 1)) };
  });
}

/** The same for the claim itself: its approximation on all the paths, and their gap on a few others. */
export async function claimMeans(context: RunContext, request: Omit<Request, 'of'>): Promise<Mean[]> {
  const means = await sampleMeans(context, { ...request, of: 'quick' });
  if (!context.run.problem.claim.approximation) return means;
  const paths = Math.min(Math.max(Math.round(GAP_SHARE * request.paths), LEAST_GAP_PATHS), request.paths);
  const gaps = await sampleMeans(context, { ...request, of: 'gap', paths });
  return means.map((mean, figure) => {
    if (figure === CONTROL) return mean;
    const gap = gaps[figure];
    return { value: mean.value + gap.value, standardError: Math.hypot(mean.standardError, gap.standardError) };
  });
}
