import { allocateClaimPaths, allocatePaths, createRandom, discountFactors } from '@longhedge/core';
import type { Claim, Pricing, Schedule } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import type { Run } from '../plugins/assemble.js';
import { guard } from '../plugins/attribution.js';
import { Partition } from '../scenario/partition.js';
import { claimAsset, evaluateClaim } from '../scenario/claims.js';

/** What is valued. */
export interface Valuation {
  /** `quick`: the claim's approximation, or the claim when it has none. `gap`: the claim less its approximation. */
  readonly of: 'quick' | 'gap';
  /** In place of the claim's own. With a `cap`, the interest on the account counts as income. */
  readonly fee?: number;
  readonly cap?: number;
  /** Whether to value the benefits, the income and each part too. */
  readonly parts: boolean;
}

export interface PriceJob extends Valuation {
  readonly type: 'price';
  readonly paths: number;
  readonly tasks: number;
  readonly schedule: Schedule;
  /** For each task and figure, the sums over paths of: the figure, its square, and its product with the control. */
  readonly sums: Float64Array;
}

/** The figures of a path. The control is the mean over the dates of the claim's asset, discounted and with its dividends, over its spot, less 1. Its expectation is 0. */
export const [CONTROL, NET, BENEFITS, INCOME, PARTS] = [0, 1, 2, 3, 4];

export function figureCount(claim: Claim, { parts }: Valuation): number {
  return parts && claim.parts ? PARTS + claim.parts.length : BENEFITS;
}

/** Adds each date's amounts, times its factor and any deflators, to each path's value. */
function addOverDates(
  values: Float64Array,
  amounts: Float64Array,
  factors: Float64Array,
  deflators?: Float64Array,
): void {
  if (deflators) {
    for (let date = 0, at = 0; date < factors.length; date++) {
      const factor = factors[date];
      for (let p = 0; p < BLOCK; p++, at++) values[p] += factor * deflators[at] * amounts[at];
    }
    return;
  }
  // Four paths at a time keep their sums in registers.
  for (let p = 0; p < BLOCK; p += 4) {
    let a = values[p];
    let b = values[p + 1];
    let c = values[p + 2];
    let d = values[p + 3];
    for (let date = 0, at = p; date < factors.length; date++, at += BLOCK) {
      const factor = factors[date];
      a += factor * amounts[at];
      b += factor * amounts[at + 1];
      c += factor * amounts[at + 2];
      d += factor * amounts[at + 3];
    }
    values[p] = a;
    values[p + 1] = b;
    values[p + 2] = c;
    values[p + 3] = d;
  }
}

export function priceTask(job: PriceJob, { spec, problem }: Run): (task: number) => void {
  const { market } = problem;
  const { fee, cap } = job;
  const asset = claimAsset(problem);
  const own = problem.claim;
  const claim = guard(own, () =>
    fee !== undefined ? own.withFee?.(fee) : cap !== undefined ? own.withCap?.(cap) : own,
  ) as Claim;
  const quick = claim.approximation ?? claim;
  const partition = new Partition(job.paths, job.tasks);
  const paths = allocatePaths(market, job.schedule, BLOCK);
  const owed = allocateClaimPaths(claim, paths, { parts: job.parts, stride: job.schedule.steps });
  const discounts = guard(market, () => discountFactors(market, job.schedule));
  const figures = Array.from({ length: figureCount(claim, job) }, () => new Float64Array(BLOCK));
  const factorsOf = (weight: number, dividendYield = 0): Float64Array =>
    discounts.map((discount, date) => {
      const grown = dividendYield ? weight * Math.exp((dividendYield * date) / job.schedule.stepsPerYear) : weight;
      return paths.deflators ? grown : grown * discount;
    });
  const controlFactors = factorsOf(1 / (asset.spot * discounts.length), asset.dividendYield);
  const signedFactors = [factorsOf(1), factorsOf(-1)];
  const add = (figure: number, amounts: Float64Array, factors: Float64Array): void =>
    addOverDates(figures[figure], amounts, factors, paths.deflators);

  const value = (block: number): void => {
    const random = createRandom({ seed: spec.seed, purpose: job.of === 'gap' ? 'price gap' : 'price', block });
    guard(market, () => (market.pricing as Pricing).simulate(paths, random));
    figures.forEach((values, figure) => values.fill(figure === CONTROL ? -1 : 0));
    add(CONTROL, paths.prices[asset.index], controlFactors);
    (job.of === 'gap' ? [claim, quick] : [quick]).forEach((each, index) => {
      const factors = signedFactors[index];
      evaluateClaim(each, paths, owed, random.key);
      add(NET, owed.cashFlows, factors);
      const { parts } = owed;
      if (!parts) return;
      claim.parts?.forEach(({ name, income }, k) => {
        add(PARTS + k, parts[name], factors);
        add(income ? INCOME : BENEFITS, parts[name], factors);
      });
    });
  };

  return (task) => {
    const sums = new Float64Array(3 * figures.length);
    for (let block = partition.start(task); block < partition.start(task + 1); block++) {
      value(block);
      figures.forEach((values, figure) => {
        for (let p = 0, count = partition.count(block); p < count; p++) {
          sums[3 * figure] += values[p];
          sums[3 * figure + 1] += values[p] * values[p];
          sums[3 * figure + 2] += values[p] * figures[CONTROL][p];
        }
      });
    }
    job.sums.set(sums, task * sums.length);
  };
}
