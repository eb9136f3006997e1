import type { Loss } from '@longhedge/core';
import { guard } from '../plugins/attribution.js';
import { meanLoss } from '../statistics/risk.js';

/** A monetary loss can be near 0 by chance, so it counts as at least this many standard deviations of the errors. */
const LEAST_DEVIATIONS = 0.5;

/** What a round of training did to the validation errors. Each is a share of the risk, such as of the RMSE. */
export interface Change {
  /** How far the loss fell, with its paired standard error. */
  readonly gain: number;
  readonly standardError: number;
  /** The fall that the change in the errors would make if the later ones were the best. */
  readonly divergence: number;
}

/**
 * Compares the errors of two policies on the same paths. The divergence is Bregman's: the mean of
 * L(before) − L(after) − L′(after) × (before − after). The last term has the mean 0 at an optimum and holds most of the
 * gain's noise, so a few thousand paths measure the divergence of two good hedges, where they cannot measure the gain.
 * The unit is the mean of L′(e) × e, which is what the loss rises by as all errors grow in proportion.
 */
export function changeOf(loss: Loss, before: Float64Array, after: Float64Array): Change {
  const [earlier, later] = [before, after].map((errors) => meanLoss(errors, loss).scalars);
  const paths = after.length;
  const sums = { gain: 0, gainSquares: 0, linear: 0, unit: 0, error: 0, errorSquares: 0 };
  guard(loss, () => {
    for (let p = 0; p < paths; p++) {
      const [error, slope] = [after[p], loss.slope(after[p], later)];
      const gain = loss.value(before[p], earlier) - loss.value(error, later);
      sums.gain += gain;
      sums.gainSquares += gain * gain;
      sums.linear += slope * (before[p] - error);
      sums.unit += slope * error;
      sums.error += error;
      sums.errorSquares += error * error;
    }
  });
  const deviation = (sum: number, squares: number): number =>
    Math.sqrt(Math.max(squares / paths - (sum / paths) ** 2, 0));
  const least = loss.monetary ? LEAST_DEVIATIONS * deviation(sums.error, sums.errorSquares) : 0;
  const unit = Math.max(Math.abs(sums.unit) / paths, least);
  // A hedge that leaves no loss has nothing more to gain, and one that has just removed it has gained all.
  const share = (amount: number): number => (amount === 0 ? 0 : Math.min(Math.max(amount / unit, -1), 1));
  return {
    gain: share(sums.gain / paths),
    standardError: share(deviation(sums.gain, sums.gainSquares) / Math.sqrt(paths)),
    divergence: share(Math.max(sums.gain - sums.linear, 0) / paths),
  };
}
