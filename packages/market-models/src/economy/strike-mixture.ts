import type { Series } from '@longhedge/core';
import type { Prepared } from '../fourier/prepared.js';
import { memoize } from '../shared/memoize.js';
import { gaussHermite, negativeRule } from './hermite.js';

export interface Mixture {
  /** The number of Gauss-Hermite nodes. */
  readonly size: number;
  /** Of the logarithm of the factor, for the path whose states are at index `at`. It may be negative. */
  variance(states: Series, at: number): number;
  /** 1 for a call, and −1 for a put. */
  readonly sign: number;
  /** The model's own discount over the option's life. */
  readonly discount: number;
}

const scratchFor = memoize((count: number) => {
  const row = (): Float64Array => new Float64Array(count);
  return { deviations: row(), scaled: row(), moved: row(), quotes: { price: row(), delta: row() } };
}, 8);

/**
 * The mean of the quotes `own` over a strike that is multiplied by an independent lognormal factor. The nodes are
 * scaled so that the factor's mean is exactly 1, which keeps put-call parity.
 */
export function strikeMixture(own: Prepared, { size, variance, sign, discount }: Mixture): Prepared {
  const [positive, negative] = [gaussHermite(size), negativeRule(size)];
  return (paths, date, strikes, { price, delta }) => {
    const { count, states, prices } = paths;
    const { deviations, scaled, moved, quotes } = scratchFor(count);
    let longest = 0;
    for (let path = 0; path < count; path++) {
      const extra = variance(states, date * count + path);
      // The deviation carries the variance's sign. The nodes are symmetric, so that only picks the rule.
      const deviation = (deviations[path] = Math.sign(extra) * Math.sqrt(Math.abs(extra)));
      const { nodes, weights } = deviation < 0 ? negative : positive;
      let mean = 0;
      for (let i = 0; i < nodes.length; i++) mean += weights[i] * Math.exp(deviation * nodes[i]);
      scaled[path] = strikes[path] / mean;
      price[path] = delta[path] = 0;
      longest = Math.max(longest, nodes.length);
    }
    for (let i = 0; i < longest; i++) {
      for (let path = 0; path < count; path++) {
        const { nodes } = deviations[path] < 0 ? negative : positive;
        if (i < nodes.length) moved[path] = scaled[path] * Math.exp(deviations[path] * nodes[i]);
      }
      own(paths, date, moved, quotes);
      for (let path = 0; path < count; path++) {
        const { weights } = deviations[path] < 0 ? negative : positive;
        if (i >= weights.length) continue;
        price[path] += weights[i] * quotes.price[path];
        delta[path] += weights[i] * quotes.delta[path];
      }
    }
    // Far from the money, signed weights can leave a time value below 0.
    for (let path = 0; path < count; path++) {
      const forward = sign * (prices[0][date * count + path] - discount * strikes[path]);
      if (price[path] >= Math.max(forward, 0)) continue;
      price[path] = Math.max(forward, 0);
      delta[path] = forward > 0 ? sign : 0;
    }
  };
}
