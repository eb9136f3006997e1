import { allocateClaimPaths, allocatePaths, createRandom, findAsset } from '@longhedge/core';
import type { Dynamics, Paths, Problem, Random } from '@longhedge/core';
import { PathwiseSlopes, evaluateClaim, planBumps } from './bumps.js';
import { PATHS_PER_BLOCK, planSample, type PlannedDate } from './sample-plan.js';
import { readVariable, variablesOf } from './variables.js';

/** One trading date of the sample. Each array has a row for every path of its blocks. */
export interface SampleDate extends PlannedDate {
  readonly variables: readonly Float32Array[];
  /** The derivative of the later cash flows when all later prices are scaled by one factor, in money today. */
  readonly slopes: Float32Array;
  /** The discounted return of the underlying over the period, with dividends, whose mean is 0 whatever the past. */
  readonly returns: Float32Array;
}

const PILOT_BLOCKS = 8;
/** The bump, in standard deviations of one period's return. It blurs a kink by 3% of that period's variance. */
const BUMP = 0.3;
const LEAST_VOLATILITY = 0.02;

/** The yearly mean and standard deviation of the log-return, from a few paths. */
function pilot(dynamics: Dynamics, paths: Paths): { growth: number; volatility: number } {
  const { steps, stepsPerYear } = paths.grid;
  const price = paths.prices[0];
  let [sum, squares] = [0, 0];
  for (let block = 0; block < PILOT_BLOCKS; block++) {
    // A market with a fixed set of paths keeps those of this purpose apart from the ones that it is scored on.
    dynamics.simulate(paths, createRandom({ seed: 0, purpose: 'train', block }));
    for (let at = PATHS_PER_BLOCK; at < price.length; at++) {
      const move = Math.log(price[at] / price[at - PATHS_PER_BLOCK]);
      if (!Number.isFinite(move)) continue;
      sum += move;
      squares += move * move;
    }
  }
  const moves = PILOT_BLOCKS * PATHS_PER_BLOCK * steps;
  const variance = Math.max(squares / moves - (sum / moves) ** 2, 0);
  return { growth: (sum / moves) * stepsPerYear, volatility: Math.sqrt(variance * stepsPerYear) };
}

/** Adds a trend of its own to each path up to the date `until`. The returns after that date stay as they are. */
function tilt(
  { grid, count, prices }: Paths,
  until: number,
  premium: number,
  volatility: number,
  random: Random,
): void {
  const years = until / grid.stepsPerYear;
  for (let path = 0; path < count; path++) {
    const shift = 2 * random.uniform() * premium * years + random.normal() * volatility * Math.sqrt(years);
    const growth = Math.exp(shift / until);
    for (let date = 1, factor = 1; date <= grid.steps; date++) {
      if (date <= until) factor *= growth;
      prices[0][date * count + path] *= factor;
    }
  }
}

/**
 * Pathwise slopes under the pricing measure, for each period. The hedge is used on real-world prices, which drift away
 * from risk-neutral ones. To cover them, most paths get an extra drift up to a start date of their own, and enter the
 * sample only from that date, after which their returns are risk-neutral.
 */
export function sampleSlopes(problem: Problem, pricing: Dynamics, wanted?: number): SampleDate[] {
  const { market, claim, schedule } = problem;
  const { periods, stride, rebalancesPerYear } = schedule;
  const plan = planBumps(problem);
  const { starts, dates } = planSample(problem, plan, wanted);
  const variables = variablesOf(problem);
  const sample = dates.map((date) => {
    const column = (): Float32Array => new Float32Array(PATHS_PER_BLOCK * date.blocks.length);
    return { ...date, variables: variables.map(column), slopes: column(), returns: column() };
  });

  const paths = allocatePaths(market, schedule, PATHS_PER_BLOCK);
  const flows = allocateClaimPaths(claim, paths, { stride });
  const [real, priced] = [pilot(market, paths), pilot(pricing, paths)];
  const volatility = Math.max(real.volatility, priced.volatility, LEAST_VOLATILITY);
  const size = Math.min((BUMP * Math.max(priced.volatility, LEAST_VOLATILITY)) / Math.sqrt(rebalancesPerYear), 0.02);
  const pathwise = new PathwiseSlopes(problem, plan, PATHS_PER_BLOCK, size);
  const shares = Math.exp(findAsset(market).dividendYield / rebalancesPerYear);
  const discounts = sample.map(
    (_, n) => (shares * market.discount((n + 1) / rebalancesPerYear)) / market.discount(n / rebalancesPerYear),
  );
  const observed = { prices: paths.prices, claimStates: flows.states, marketStates: paths.states };
  const price = paths.prices[0];
  starts.forEach((start, block) => {
    const key = { seed: 0, purpose: 'delta', block };
    const random = createRandom(key);
    pricing.simulate(paths, random);
    if (start > 0) tilt(paths, start * stride, real.growth - priced.growth, volatility, random);
    evaluateClaim(claim, paths, flows, key);
    pathwise.bump(paths, key, start);
    for (let period = start; period < periods; period++) {
      const date = sample[period];
      const row = PATHS_PER_BLOCK * date.blocks.indexOf(block);
      if (row < 0) continue;
      const at = period * stride * PATHS_PER_BLOCK;
      variables.forEach((variable, i) =>
        readVariable(variable, observed, at, PATHS_PER_BLOCK, date.variables[i].subarray(row)),
      );
      pathwise.read(period, date.slopes.subarray(row));
      for (let path = 0; path < PATHS_PER_BLOCK; path++) {
        const now = price[at + path];
        date.returns[row + path] =
          now > 0 ? (discounts[period] * price[at + stride * PATHS_PER_BLOCK + path]) / now - 1 : 0;
      }
    }
  });
  return sample;
}
