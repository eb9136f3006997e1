import { bridge } from './bridge.js';
import { allocateAccumulators, scheme } from './scheme.js';
import type { VarianceProcess } from './transform.js';
import { drivenBy, type Driven } from '../shared/driven.js';
import { memoize } from '../shared/memoize.js';

/**
 * Paths whose expected price grows at the yearly rate `growth`. Unless shocks are given, the price's own noise is drawn
 * once a grid step.
 */
export function hestonSimulator(
  model: VarianceProcess & { readonly spot: number; readonly variance: number },
  growth: number,
): Driven {
  const schemeFor = memoize((stepsPerYear: number) => scheme(model, stepsPerYear));
  const bridgeFor = memoize((stepsPerYear: number) => bridge(model, schemeFor(stepsPerYear)));
  const accumulatorsFor = memoize(allocateAccumulators, 1);
  return drivenBy(({ grid, count, prices, states }, shocks, random) => {
    const steps = schemeFor(grid.stepsPerYear);
    const accumulators = accumulatorsFor(count);
    const { variance, integral, exponent, factor } = accumulators;
    const price = prices[0].fill(model.spot, 0, count);
    states.variance.set(variance.fill(model.variance));
    for (let row = count; row <= grid.steps * count; row += count) {
      integral.fill(0);
      exponent.fill(growth / grid.stepsPerYear);
      factor.fill(1);
      const ownNoise = shocks && bridgeFor(grid.stepsPerYear)(accumulators, shocks, row, random);
      if (!ownNoise) for (let n = 0; n < steps.subSteps; n++) steps.advance(accumulators, random);
      for (let path = 0; path < count; path++) {
        const own = steps.independent * integral[path];
        const logReturn = exponent[path] - own / 2 + (ownNoise ? ownNoise[path] : Math.sqrt(own) * random.normal());
        price[row + path] = price[row - count + path] * Math.sqrt(factor[path]) * Math.exp(logReturn);
      }
      states.variance.set(variance, row);
    }
  });
}
