import { allocateClaimPaths, allocatePaths, createRandom } from '@longhedge/core';
import type { Dynamics, Paths, Problem, Random } from '@longhedge/core';
import { Bumper, evaluateClaim, planBumps } from './bumps.js';
import { BLOCK, planSample, type PlannedDate } from './sample-plan.js';
import { readVariable, variablesOf } from './variables.js';

/** One trading date of the sample. Each array has a row for every path of its blocks. */
export interface SampleDate extends PlannedDate {
  readonly variables: readonly Float32Array[];
  /** The slope of the later cash flows in a factor on all later prices, in money today. */
  readonly slopes: Float32Array;
  /** The discounted return of the underlying over the period, whose mean is 0 whatever the past. */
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
    for (let at = BLOCK; at < price.length; at++) {
      const move = Math.log(price[at] / price[at - BLOCK]);
      if (!Number.isFinite(move)) continue;
      sum += move;
      squares += move * move;
    }
  }
  const moves = PILOT_BLOCKS * BLOCK * steps;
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
 * Pathwise slopes under the pricing measure, for each period. Real-world prices drift away from that measure's, so most
 * paths get a past that is tilted towards and beyond the real world's, and join the sample on the date when it ends.
 */
export function sampleSlopes(problem: Problem, pricing: Dynamics, wanted?: number): SampleDate[] {
  const { market, claim, schedule } = problem;
  const { periods, stride, rebalancesPerYear } = schedule;
  const plan = planBumps(problem);
  const { starts, dates } = planSample(problem, plan, wanted);
  const variables = variablesOf(problem);
  const sample = dates.map((date) => {
    const room = (): Float32Array => new Float32Array(BLOCK * date.blocks.length);
    return { ...date, variables: variables.map(room), slopes: room(), returns: room() };
  });

  const paths = allocatePaths(market, schedule, BLOCK);
  const flows = allocateClaimPaths(claim, paths);
  const [real, priced] = [pilot(market, paths), pilot(pricing, paths)];
  const volatility = Math.max(real.volatility, priced.volatility, LEAST_VOLATILITY);
  const size = Math.min((BUMP * Math.max(priced.volatility, LEAST_VOLATILITY)) / Math.sqrt(rebalancesPerYear), 0.02);
  const bumper = new Bumper(problem, plan, BLOCK, size);
  const discounts = sample.map(
    (_, n) => market.discount((n + 1) / rebalancesPerYear) / market.discount(n / rebalancesPerYear),
  );
  const seen = { prices: paths.prices, claimStates: flows.states, marketStates: paths.states };
  const price = paths.prices[0];
  starts.forEach((start, block) => {
    const key = { seed: 0, purpose: 'delta', block };
    const random = createRandom(key);
    pricing.simulate(paths, random);
    if (start > 0) tilt(paths, start * stride, real.growth - priced.growth, volatility, random);
    evaluateClaim(claim, paths, flows, key);
    bumper.bump(paths, key, start);
    for (let period = start; period < periods; period++) {
      const date = sample[period];
      const row = BLOCK * date.blocks.indexOf(block);
      if (row < 0) continue;
      const at = period * stride * BLOCK;
      variables.forEach((variable, i) => readVariable(variable, seen, at, BLOCK, date.variables[i].subarray(row)));
      bumper.read(period, date.slopes.subarray(row));
      for (let path = 0; path < BLOCK; path++) {
        const now = price[at + path];
        date.returns[row + path] = now > 0 ? (discounts[period] * price[at + stride * BLOCK + path]) / now - 1 : 0;
      }
    }
  });
  return sample;
}
