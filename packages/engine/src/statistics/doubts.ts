import type { Problem } from '@longhedge/core';
import { lotOf } from '../scenario/claims.js';

/** In a smaller sample one path may well stand out. */
const LEAST_PATHS = 1000;
/** Kish's effective size of a sample that is weighted by its squared deviations. */
const LEAST_EFFECTIVE_PATHS = 5;

const percent = (share: number): string => `${Math.round(100 * share)}%`;

/** A warning when a few paths make the variance of the errors: the sample has not seen the tail. */
export function dominanceDoubt(errors: Float64Array, mean: number): string | undefined {
  let [squares, fourths] = [0, 0];
  for (const error of errors) {
    const square = (error - mean) * (error - mean);
    squares += square;
    fourths += square * square;
  }
  // Errors that differ by rounding alone have no tail.
  const varies = squares > 1e-18 * Math.max(mean * mean, 1) * errors.length;
  if (errors.length < LEAST_PATHS || !varies || squares ** 2 / fourths >= LEAST_EFFECTIVE_PATHS) return undefined;
  return (
    `fewer than ${LEAST_EFFECTIVE_PATHS} paths make most of the errors' variance, so the mean, the RMSE and their ` +
    'standard errors are unsound; the tail needs more paths'
  );
}

/** A warning when position limits bind on most trading dates. */
export function limitsDoubt(atLimit: number, problem: Problem): string | undefined {
  if (atLimit <= 0.5) return undefined;
  const units = Number(lotOf(problem).toPrecision(3));
  return (
    `a position stands at its limit on ${percent(atLimit)} of the trading dates, so the limits shape the hedge more ` +
    `than the policy does. Limits are in units, and the claim is written on ${units} of the index`
  );
}
