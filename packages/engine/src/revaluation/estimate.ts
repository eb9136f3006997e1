import { sharedDoubles } from '../scenario/shared-arrays.js';
import type { RunContext } from '../threads/run-context.js';
import type { Mean } from '../valuation/sample-means.js';
import { ROUNDING, type Sample, type Terms } from './cases.js';
import { casesOf } from './contracts-job.js';
import { controlCount, dot, meanEstimator } from './controls.js';
import { MOST_ROWS, pathsIn, type Plan } from './plan.js';
import type { Cells, QuickJob } from './quick-job.js';
import { contractSums } from './sums-job.js';

/** From this cost on, a claim takes far longer than its paths. */
const COSTLY = 32;

/**
 * A figure of the claim. Its approximation gives `terms` on many paths. The claim's own figure less the approximation's
 * varies little, so few paths measure it, by the cheaper terms `few` if there are any. A case with the weight 0 is not
 * valued, and only lends its controls.
 */
export interface Figure {
  readonly terms: Terms;
  readonly few?: Terms;
  /** Whether the approximation may be a poor guide. It is then weighted by the claim's slope on it, from 0 to 1. */
  readonly doubtful?: boolean;
}

export const fewOf = ({ terms, few }: Figure): Terms => few ?? terms;

function cellsFor(sample: Sample, figures: readonly Terms[], controlled: boolean): Cells {
  const rows = Math.min(sample.blocks, MOST_ROWS);
  const size = rows * sample.width;
  const valued = casesOf(figures.map((terms) => terms.filter(([, weight]) => weight !== 0)));
  const controls = casesOf(figures).flatMap((each) =>
    controlled && each.controls ? [[each, sharedDoubles(size * controlCount(each.controls))] as const] : [],
  );
  return {
    sample,
    rows,
    values: new Map(valued.map((each) => [each, sharedDoubles(size)])),
    controls: new Map(controls),
  };
}

/** A figure on each of `size` cells or paths. */
function combined(terms: Terms, values: Cells['values'], size: number, scale = 1): Float64Array {
  const [sums, sizes] = [new Float64Array(size), new Float64Array(size)];
  for (const [of, weight] of terms) {
    values.get(of)?.forEach((value, at) => {
      sums[at] += weight * scale * value;
      sizes[at] += Math.abs(weight * scale * value);
    });
  }
  // A shock that changes nothing leaves rounding alone, which is shown as the 0 that it is.
  const total = (numbers: Float64Array): number => numbers.reduce((sum, each) => sum + Math.abs(each), 0);
  return total(sums) < ROUNDING * total(sizes) ? sums.fill(0) : sums;
}

/** The approximation's figures: their means on the many paths, and their values on each of the few. */
export async function quickFigures(
  context: RunContext,
  { grid, many, few, cost, key }: Plan,
  figures: readonly Figure[],
): Promise<{ readonly means: Mean[]; readonly onFew: Float64Array[] }> {
  const [allTerms, fewTerms] = [figures.map(({ terms }) => terms), few ? figures.map(fewOf) : []];
  const [main, minor] = [cellsFor(many, allTerms, true), few && cellsFor(few, fewTerms, false)];
  const [cases, cells, byCase] = [casesOf([...allTerms, ...fewTerms]), minor ? [main, minor] : [main], cost >= COSTLY];
  const tasks = byCase ? cases.length : Math.max(...cells.map(({ rows }) => rows));
  const job: QuickJob = { type: 'revalue-quick', tasks, grid, cases, cells, byCase };
  await context.sweep(job, pathsIn(many), key);

  const size = main.rows * many.width;
  const controls = [...main.controls.values()].flatMap((all) =>
    Array.from({ length: all.length / size }, (_, k) => all.subarray(k * size, (k + 1) * size)),
  );
  const meanOf = meanEstimator(controls);
  const means = allTerms.map((terms) => meanOf(combined(terms, main.values, size, main.rows / many.blocks)));
  if (!means.every(({ value, standardError }) => Number.isFinite(value + standardError))) {
    const { claim, market } = context.run.spec;
    throw new Error(`the claim ${claim.type} has no finite value in the market ${market.type}, or in a shocked one`);
  }
  return { means, onFew: minor ? fewTerms.map((terms) => combined(terms, minor.values, pathsIn(few))) : [] };
}

/** The sum of two independent estimates. */
export const plus = (a: Mean, b: Mean): Mean => ({
  value: a.value + b.value,
  standardError: Math.hypot(a.standardError, b.standardError),
});

export const scaled = ({ value, standardError }: Mean, factor: number): Mean => ({
  value: factor * value,
  standardError: Math.abs(factor) * standardError,
});

/** cov(own, quick) / var(quick), held between 0 and 1. */
function slopeOn(quick: Float64Array, own: Float64Array): number {
  const mean = meanEstimator()(quick).value;
  const centred = quick.map((value) => value - mean);
  const spread = dot(centred, centred);
  return spread > 0 ? Math.min(Math.max(dot(own, centred) / spread, 0), 1) : 1;
}

/** The claim's figures as a whole. */
export async function estimate(context: RunContext, plan: Plan, figures: readonly Figure[]): Promise<Mean[]> {
  const { means, onFew } = await quickFigures(context, plan, figures);
  if (!plan.few) return means;
  const cases = casesOf(figures.map(fewOf));
  const sums = await contractSums(
    context,
    { ...plan, sample: plan.few },
    cases.map((of) => ({ of })),
  );
  const values = new Map(cases.map((of, index) => [of, sums[index]]));
  return figures.map((figure, f) => {
    const own = combined(fewOf(figure), values, pathsIn(plan.few));
    const slope = figure.doubtful ? slopeOn(onFew[f], own) : 1;
    return plus(scaled(means[f], slope), meanEstimator()(own.map((value, path) => value - slope * onFew[f][path])));
  });
}
