import type { Random } from '@longhedge/core';
import { drivenBy, type Driven } from '../shared/driven.js';
import { memoize } from '../shared/memoize.js';
import { PoissonQuantiles } from './poisson.js';

/**
 * Multiplies the prices of `diffusion` by independent jumps: a Poisson number with the yearly mean `intensity`, whose
 * sum in the log-price is drawn by `sumOf`. The diffusion takes every Brownian shock, and its growth must already leave
 * out what the jumps add to the expected price. Its states must not depend on the price.
 */
export function withJumps(
  diffusion: Driven,
  intensity: number,
  sumOf: (jumps: number, random: Random) => number,
): Driven {
  if (intensity === 0) return diffusion;
  const countsFor = memoize((stepsPerYear: number) => new PoissonQuantiles(intensity / stepsPerYear));
  const factorsFor = memoize((count: number) => new Float64Array(count), 1);
  return drivenBy((paths, shocks, random) => {
    diffusion.drive(paths, shocks, random);
    const { grid, count, prices } = paths;
    const jumpCounts = countsFor(grid.stepsPerYear);
    const factors = factorsFor(count).fill(1);
    const price = prices[0];
    for (let row = count; row <= grid.steps * count; row += count) {
      for (let path = 0; path < count; path++) {
        const jumps = jumpCounts.at(random.uniform());
        if (jumps > 0) factors[path] *= Math.exp(sumOf(jumps, random));
        price[row + path] *= factors[path];
      }
    }
  });
}
