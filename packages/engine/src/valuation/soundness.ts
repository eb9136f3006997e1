import { allocateClaimPaths, allocatePaths, createRandom, type Problem } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import { guard } from '../plugins/attribution.js';
import { evaluateClaim } from '../scenario/claims.js';
import { pricingSchedule, type Mean } from './sample-means.js';

/** A sound sample misses the asset's price by this many standard errors less than once in 10,000 runs. */
const MOST_STANDARD_ERRORS = 4;
/** Smaller misses are rounding, or the bias of a time step, which very many paths can detect. */
const LEAST_MISS = 1e-3;

/** Whether the claim's cash flows go on growing with the price, as a call's and an account's fees do. */
function isUnbounded(problem: Problem): boolean {
  const { market, claim } = problem;
  const paths = allocatePaths(market, pricingSchedule(problem), BLOCK);
  const owed = allocateClaimPaths(claim, paths);
  const key = { seed: 0, purpose: 'price', block: 0 };
  guard(market, () => market.pricing?.simulate(paths, createRandom(key)));
  const [high, higher] = [1e6, 1e9].map((factor) => {
    // Later prices are set, not scaled, since a heavy tail leaves nearly all of them close to 0. The last
    // is lower than those before, so that a ratchet pays too.
    for (const prices of paths.prices) prices.fill(factor * prices[0], BLOCK).fill(0.5 * factor * prices[0], -BLOCK);
    evaluateClaim(claim.approximation ?? claim, paths, owed, key);
    return owed.cashFlows.reduce((sum, amount) => sum + Math.abs(amount), 0);
  });
  return higher > 10 * high;
}

/**
 * A warning when a sample fails to price the asset itself, and the claim depends on the high prices that it lacks.
 * `miss` is the mean discounted price of the `paths` over the spot, less 1.
 */
export function soundnessDoubt(problem: Problem, miss: Mean, paths: number): string | undefined {
  const size = Math.abs(miss.value);
  const isBiased = size > LEAST_MISS && size > MOST_STANDARD_ERRORS * miss.standardError;
  // A sample that happens to hold an extreme price shows no bias, but a variance that it is too small to estimate.
  const isErratic = paths * miss.standardError ** 2 > Math.sqrt(paths);
  if (!(isBiased || isErratic) || !isUnbounded(problem)) return undefined;
  return (
    'the estimate is unsound, and so is its standard error: the same paths price the asset itself ' +
    `${(100 * size).toPrecision(2)}% too ${miss.value < 0 ? 'low' : 'high'}, and the claim grows with the price. Rare ` +
    "high prices carry the value; check the market's volatility and its other parameters"
  );
}
