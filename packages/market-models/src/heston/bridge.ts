import type { Random } from '@longhedge/core';
import { memoize } from '../shared/memoize.js';
import { allocateAccumulators, type Accumulators, type Scheme } from './scheme.js';
import type { VarianceProcess } from './transform.js';
import { expectedVolatility, tabulate } from './variance.js';

/**
 * Runs the sub-steps of one grid step, given the standard normal increments of the price's Brownian motion, which start
 * at `from`. Returns what the price's own noise adds to each log-price; the next call overwrites it.
 */
export type Bridge = (accumulators: Accumulators, shocks: Float64Array, from: number, random: Random) => Float64Array;

const NORMALS = Array.from({ length: 121 }, (_, i) => (i - 60) / 10);
const DENSITIES = NORMALS.map((normal) => Math.exp(-(normal ** 2) / 2) / (10 * Math.sqrt(2 * Math.PI)));
const TIME_NODES = 12;

/**
 * A sub-step of the scheme is a function of its two draws, while the model's also depends on the path between, most of
 * all near a variance of 0. So the scheme follows the Brownian increment too closely. This is the ratio of the model's
 * covariance of ∫√v dW with that increment, ∫E[√v] dt, to the scheme's, for a sub-step that starts at the variance `start`.
 */
function damping(process: VarianceProcess, steps: Scheme, start: number): number {
  const { years, correlation, independent } = steps;
  let exact = 0;
  for (let i = 0; i < TIME_NODES; i++) {
    const root = (i + 0.5) / TIME_NODES;
    exact += (2 * root * Math.sqrt(years) * expectedVolatility(process, years * root ** 2, start)) / TIME_NODES;
  }
  const trial = allocateAccumulators(NORMALS.length);
  trial.variance.fill(start);
  trial.normals.set(NORMALS);
  steps.advance(trial);
  const own = DENSITIES.reduce((sum, density, i) => {
    const explained = trial.exponent[i] + ((1 - independent) * trial.integral[i]) / 2;
    const unexplained = Math.sqrt((1 - correlation ** 2) * independent * trial.integral[i]);
    return sum + density * (correlation * NORMALS[i] * explained + unexplained);
  }, 0);
  return own > exact ? exact / own : 1;
}

/**
 * A Brownian bridge shares each increment of W among the sub-steps. There it is mixed with noise by `damping`, and split
 * into the variance's dB = ρ dW + √(1 − ρ²) dZ and the price's own dW' = √(1 − ρ²) dW − ρ dZ. These are independent
 * standard normals, so the law of the scheme is unchanged.
 */
export function bridge(process: VarianceProcess, steps: Scheme): Bridge {
  const { subSteps, correlation, independent } = steps;
  const complement = Math.sqrt(1 - correlation ** 2);
  const dampingAt = tabulate(process, steps.years, (start) => damping(process, steps, start));
  const rowsFor = memoize((count: number) => Array.from({ length: 4 }, () => new Float64Array(count)), 1);
  return (accumulators, shocks, from, random) => {
    const { variance, integral, normals } = accumulators;
    const count = variance.length;
    // `remaining` is the sum of the standard normals of the sub-steps still to come.
    const [remaining, ownNormals, ownNoise, integralBefore] = rowsFor(count);
    for (let path = 0; path < count; path++) remaining[path] = Math.sqrt(subSteps) * shocks[from + path];
    ownNoise.fill(0);
    for (let left = subSteps; left > 0; left--) {
      const deviation = Math.sqrt(1 - 1 / left);
      for (let path = 0; path < count; path++) {
        const share = left > 1 ? remaining[path] / left + deviation * random.normal() : remaining[path];
        remaining[path] -= share;
        const kept = dampingAt(variance[path]);
        const shock = kept * share + Math.sqrt(1 - kept * kept) * random.normal();
        const other = random.normal();
        normals[path] = correlation * shock + complement * other;
        ownNormals[path] = complement * shock - correlation * other;
      }
      integralBefore.set(integral);
      steps.advance(accumulators);
      for (let path = 0; path < count; path++) {
        ownNoise[path] += Math.sqrt(independent * (integral[path] - integralBefore[path])) * ownNormals[path];
      }
    }
    return ownNoise;
  };
}
