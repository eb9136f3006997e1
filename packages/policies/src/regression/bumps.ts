import { allocateClaimPaths, allocatePaths, createRandom } from '@longhedge/core';
import type { Claim, ClaimPaths, Grid, Paths, Problem, RandomKey } from '@longhedge/core';

/** A claim with more dates than this, 33 years of months, is bumped on some of them, and interpolated between. */
const MOST_BUMPS = 400;

/** Where a claim is bumped. */
export interface BumpPlan {
  /** The grid that the claim is valued on, and the dates of the schedule in one of its steps. */
  readonly grid: Grid;
  readonly stride: number;
  /** For each period, the first date of `grid` after the trade on which the claim looks at the price. */
  readonly firsts: readonly number[];
  /** Those of them from which prices are scaled, in rising order. */
  readonly dates: readonly number[];
}

/**
 * Trades between the same two dates of the claim share one bump, and a finer grid does not change the claim's cash
 * flows, so the cost does not grow with the number of trades. A `stochastic` claim stays on the schedule, where its
 * draws are those behind its states.
 */
export function planBumps({ claim, schedule }: Problem): BumpPlan {
  const { steps, stepsPerYear, periods } = schedule;
  const gap = claim.frequency ? stepsPerYear / claim.frequency : steps;
  const stride = claim.frequency && !claim.stochastic && steps % gap === 0 ? gap : 1;
  const firsts = Array.from(
    { length: periods },
    (_, period) => Math.min((Math.floor((period * schedule.stride) / gap) + 1) * gap, steps) / stride,
  );
  const distinct = [...new Set(firsts)];
  const skip = Math.ceil(distinct.length / MOST_BUMPS);
  const dates = distinct.filter((_, i) => i % skip === 0 || i === distinct.length - 1);
  return { grid: { steps: steps / stride, stepsPerYear: stepsPerYear / stride }, stride, firsts, dates };
}

export function evaluateClaim(claim: Claim, paths: Paths, into: ClaimPaths, key: RandomKey): void {
  into.cashFlows.fill(0);
  claim.evaluate(paths, into, claim.stochastic ? createRandom({ ...key, purpose: `${key.purpose} claim` }) : undefined);
}

/**
 * Finite-difference slopes, path by path, of a claim's discounted cash flows when all prices after a trade are scaled.
 */
export class PathwiseSlopes {
  private readonly paths: Paths;
  private readonly flows: ClaimPaths;
  private readonly discounts: Float64Array;
  private readonly sizes: Float64Array;
  private readonly slopes: readonly Float64Array[];

  /** Paths are bumped up and down in turn by the share `size`, which averages to a central difference. */
  constructor(
    private readonly problem: Problem,
    private readonly plan: BumpPlan,
    count: number,
    size: number,
  ) {
    const { steps, stepsPerYear } = plan.grid;
    this.paths = allocatePaths(problem.market, plan.grid, count);
    this.flows = allocateClaimPaths(problem.claim, this.paths, { stride: steps });
    this.discounts = Float64Array.from({ length: steps + 1 }, (_, date) =>
      problem.market.discount(date / stepsPerYear),
    );
    this.sizes = Float64Array.from({ length: count }, (_, path) => (path % 2 ? size : -size));
    this.slopes = plan.dates.map(() => new Float64Array(count));
  }

  /** Bumps a block of paths on the schedule, for the periods from `start` on. */
  bump(source: Paths, key: RandomKey, start: number): void {
    const { paths, plan, sizes, discounts } = this;
    const { count } = paths;
    const copy = (from: Float64Array, to: Float64Array): void => {
      for (let date = 0, at = 0; date <= plan.grid.steps; date++, at += plan.stride * count) {
        to.set(from.subarray(at, at + count), date * count);
      }
    };
    source.prices.forEach((values, asset) => copy(values, paths.prices[asset]));
    for (const [name, values] of Object.entries(source.states)) copy(values, paths.states[name]);
    evaluateClaim(this.problem.claim, paths, this.flows, key);
    const { cashFlows } = this.flows;
    const base = cashFlows.slice();
    const price = paths.prices[0];
    // From the last bump to the first, so that each price is scaled once.
    for (let i = plan.dates.length - 1, end = plan.grid.steps + 1; i >= 0 && end > plan.firsts[start]; i--) {
      const first = plan.dates[i];
      for (let date = first; date < end; date++) {
        for (let path = 0; path < count; path++) price[date * count + path] *= 1 + sizes[path];
      }
      end = first;
      evaluateClaim(this.problem.claim, paths, this.flows, key);
      const slopes = this.slopes[i].fill(0);
      for (let date = first; date <= plan.grid.steps; date++) {
        const discount = discounts[date];
        for (let path = 0, at = date * count; path < count; path++, at++) {
          slopes[path] += discount * (cashFlows[at] - base[at]);
        }
      }
      for (let path = 0; path < count; path++) slopes[path] /= sizes[path];
    }
  }

  /** Writes the last block's slopes for one period, in money today. */
  read(period: number, into: Float32Array): void {
    const { dates, firsts } = this.plan;
    const date = firsts[period];
    const above = dates.findIndex((each) => each >= date);
    const below = dates[above] === date ? above : above - 1;
    const share = below === above ? 0 : (date - dates[below]) / (dates[above] - dates[below]);
    const [low, high] = [this.slopes[below], this.slopes[above]];
    for (let path = 0; path < low.length; path++) into[path] = low[path] + share * (high[path] - low[path]);
  }
}
