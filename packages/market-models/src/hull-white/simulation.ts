import type { RateDynamics } from '@longhedge/core';
import { memoize } from '../shared/memoize.js';
import { integrals } from './integrals.js';
import { meanDeflator, meanRate, type HullWhite } from './model.js';

/**
 * Draws x and its integral I over each step from their exact joint law. Given the Brownian increment ΔW, I is normal,
 * and x then follows from Δx = −a (I + premium × Δt) + σ ΔW. So x reverts to −`premium`.
 */
export function simulator(model: HullWhite, premium: number): RateDynamics['simulate'] {
  const { meanReversion, volatility } = model;
  const datesOf = memoize(() => ({ rates: [] as number[], deflators: [] as number[] }));
  const sumsOf = memoize((count: number) => new Float64Array(count), 1);
  return ({ grid, count, states: { rate }, deflators }, shocks, random) => {
    const step = 1 / grid.stepsPerYear;
    const { duration, first, second } = integrals(meanReversion, step);
    const root = Math.sqrt(step);
    const [loading, residual] = [first / root, Math.sqrt(Math.max(second - first ** 2 / step, 0))].map(
      (x) => volatility * x,
    );
    const known = datesOf(grid.stepsPerYear);
    for (let date = known.rates.length; date <= grid.steps; date++) {
      known.rates.push(meanRate(model, date / grid.stepsPerYear));
      known.deflators.push(meanDeflator(model, date / grid.stepsPerYear));
    }
    const sums = sumsOf(count).fill(0);
    rate.fill(known.rates[0], 0, count);
    deflators.fill(1, 0, count);
    for (let date = 1; date <= grid.steps; date++) {
      const [before, now, deflator] = [known.rates[date - 1], known.rates[date], known.deflators[date]];
      for (let path = 0, at = date * count; path < count; path++, at++) {
        const x = rate[at - count] - before;
        const excess = (x + premium) * duration + loading * shocks[at] + residual * random.normal();
        rate[at] = now + x - meanReversion * excess + volatility * root * shocks[at];
        sums[path] += excess - premium * step;
        deflators[at] = deflator * Math.exp(-sums[path]);
      }
    }
  };
}
