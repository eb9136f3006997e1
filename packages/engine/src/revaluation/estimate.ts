import { sharedDoubles } from '../scenario/shared-arrays.js';
import type { RunContext } from '../threads/run-context.js';
import type { Mean } from '../valuation/sample-means.js';
import { ROUNDING, type Case, type Sample, type Terms } from './cases.js';
import { casesOf } from './contracts-job.js';
import { controlCount, meanEstimator } from './controls.js';
import { MOST_ROWS, pathsIn, type Plan } from './plan.js';
import type { Cells, QuickJob } from './quick-job.js';
import { contractSums } from './sums-job.js';

/** From this cost on, a claim takes far longer than its paths. */
const COSTLY = 32;

/**
 * A figure of the claim. Its approximation gives `terms` on many paths. The claim's own figure less the approximation's
 * varies little, so few paths measure it, by the cheaper terms `few` if there are any.
 */
export interface Figure {
  readonly terms: Terms;
  readonly few?: Terms;
}

export const fewOf = ({ terms, few }: Figure): Terms => few ?? terms;

function cellsFor(sample: Sample, cases: readonly Case[], controlled: boolean): Cells {
  const rows = Math.min(sample.blocks, MOST_ROWS);
  const size = rows * sample.width;
  const controls = cases.flatMap((each) =>
    controlled && each.controls ? [[each, sharedDoubles(size * controlCount(each.controls))] as const] : [],
  );
  return {
    sample,
    rows,
    values: new Map(cases.map((each) => [each, sharedDoubles(size)])),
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
  const [main, minor] = [cellsFor(many, casesOf(allTerms), true), few && cellsFor(few, casesOf(fewTerms), false)];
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
    const gaps = combined(fewOf(figure), values, pathsIn(plan.few)).map((value, path) => value - onFew[f][path]);
    return plus(means[f], meanEstimator()(gaps));
  });
}
