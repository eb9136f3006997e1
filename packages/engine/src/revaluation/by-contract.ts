import { InputError, type ClaimContracts } from '@longhedge/core';
import { sharedDoubles, sumShares } from '../scenario/shared-arrays.js';
import type { RunContext } from '../threads/run-context.js';
import type { Mean } from '../valuation/sample-means.js';
import type { Sample } from './cases.js';
import { CONTRACTS_AT_ONCE, MOMENTS, PRODUCTS, SQUARES, SUM, type ContractsJob } from './contracts-job.js';
import { dot, meanEstimator } from './controls.js';
import { fewOf, plus, quickFigures, type Figure } from './estimate.js';
import { pathsIn, type Plan } from './plan.js';

const MOST_TASKS = 64;
/** The most numbers that are held at once: 800 MB. */
const MOST_NUMBERS = 1e8;
/** The book must move with its approximation at least so much for covariances to share out a correction. */
const LEAST_SLOPE = 0.25;

/** Each figure of the book, of each product and of each contract. */
export interface Split {
  readonly whole: readonly Mean[];
  readonly products: readonly { readonly product: string; readonly contracts: number; readonly means: Mean[] }[];
  contract(index: number): Mean[];
}

function productsOf(book: ClaimContracts): Map<string, number[]> {
  const members = new Map<string, number[]>();
  for (let index = 0; index < book.count; index++) {
    const { product } = book.describe(index);
    if (!members.get(product)?.push(index)) members.set(product, [index]);
  }
  return new Map([...members].sort(([a], [b]) => (a < b ? -1 : 1)));
}

/**
 * Each contract's figure x is measured on few paths, with the approximation's figure A as its control variate:
 * mean(x) + β (A on many paths − A on the few). With β = cov(x, A) / cov(Σx, A) the βs add up to 1, so the contracts add
 * up to the estimate of the whole. Where that quotient is unsound, β is the contract's share in the root mean squares.
 */
export async function estimateByContract(
  context: RunContext,
  plan: Plan & { readonly few: Sample },
  figures: readonly Figure[],
): Promise<Split> {
  const book = context.run.problem.claim.contracts as ClaimContracts;
  const [{ grid, few: sample, key }, members, paths] = [plan, productsOf(book), pathsIn(plan.few)];
  const tasks = Math.min(Math.max(Math.ceil(book.count / CONTRACTS_AT_ONCE), 4), MOST_TASKS, book.count);
  const [held, share] = [book.count * figures.length * MOMENTS, members.size * figures.length * sample.width];
  if (held + tasks * share > MOST_NUMBERS) {
    const cause = `${figures.length} figures for each of ${book.count} contracts in ${members.size} products`;
    throw new InputError(`${cause} need more than ${8e-6 * MOST_NUMBERS} MB; set byContract to false`);
  }
  const { means, onFew } = await quickFigures(context, plan, figures);
  const meanOf = meanEstimator();
  const fewMeans = onFew.map((values) => meanOf(values).value);
  const quick = onFew.map((values, f) => values.map((value) => value - fewMeans[f]));
  const [moments, sums] = [sharedDoubles(held), sharedDoubles(tasks * share)];
  const lists = { figures: figures.map(fewOf), quick, products: [...members.keys()] };
  const job: ContractsJob = { type: 'revalue-contracts', tasks, grid, sample, ...lists, moments, sums };
  await context.sweep(job, book.count, key);
  const byProduct = sumShares(sums, new Float64Array(share));

  const estimators = figures.map((_, f) => {
    const moment = (index: number, which: number): number => moments[(index * figures.length + f) * MOMENTS + which];
    const total = (of: (index: number) => number): number =>
      [...members.values()].flat().reduce((sum, index) => sum + of(index), 0);
    const [spread, covariance] = [dot(quick[f], quick[f]), total((index) => moment(index, PRODUCTS))];
    const isSound = spread > 1e-18 * paths * fewMeans[f] ** 2 && covariance > LEAST_SLOPE * spread;
    const weightOf = (index: number): number => (isSound ? moment(index, PRODUCTS) : Math.sqrt(moment(index, SQUARES)));
    const weights = total(weightOf);
    const slopeOf = (index: number): number => (weights > 0 ? weightOf(index) / weights : 1 / book.count);
    const shareIn = (slope: number): Mean => ({
      value: slope * means[f].value,
      standardError: slope * means[f].standardError,
    });
    const folded = sumShares(onFew[f], new Float64Array(sample.width));
    return {
      /** Of these products together. */
      ofProducts(places: readonly number[], slope: number): Mean {
        const gaps = folded.map((value, path) => {
          const own = places.reduce((sum, k) => sum + byProduct[(k * figures.length + f) * sample.width + path], 0);
          return (own - slope * value) / sample.blocks;
        });
        return plus(shareIn(slope), meanOf(gaps));
      },
      ofContract(index: number): Mean {
        const [slope, mean] = [slopeOf(index), moment(index, SUM) / paths];
        const squares =
          moment(index, SQUARES) - paths * mean ** 2 - 2 * slope * moment(index, PRODUCTS) + slope ** 2 * spread;
        const standardError = Math.sqrt(Math.max(squares, 0) / (paths - 1) / paths);
        return plus(shareIn(slope), { value: mean - slope * fewMeans[f], standardError });
      },
      slopeOf,
    };
  });
  return {
    whole: estimators.map(({ ofProducts }) => ofProducts([...lists.products.keys()], 1)),
    products: [...members].map(([product, indices], k) => ({
      product,
      contracts: indices.length,
      means: estimators.map(({ ofProducts, slopeOf }) =>
        ofProducts(
          [k],
          indices.reduce((sum, index) => sum + slopeOf(index), 0),
        ),
      ),
    })),
    contract: (index) => estimators.map(({ ofContract }) => ofContract(index)),
  };
}
