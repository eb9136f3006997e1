import type { JumpDiffusion } from './jump-diffusion.js';
import { PoissonQuantiles } from './poisson.js';
import { drivenBy, type Driven } from '../shared/driven.js';
import { memoize } from '../shared/memoize.js';

/** Draws each step from its exact law. Without jumps it draws no uniform, so the paths are Black-Scholes's. */
export function simulator(spot: number, { logDrift, volatility, jumps }: JumpDiffusion): Driven {
  const stepOf = memoize((stepsPerYear: number) => ({
    drift: logDrift / stepsPerYear,
    deviation: volatility / Math.sqrt(stepsPerYear),
    jumpCounts: jumps.intensity > 0 ? new PoissonQuantiles(jumps.intensity / stepsPerYear) : undefined,
  }));
  return drivenBy(({ grid, count, prices }, shocks, random) => {
    const { drift, deviation, jumpCounts } = stepOf(grid.stepsPerYear);
    const price = prices[0];
    const length = (grid.steps + 1) * count;
    price.fill(spot, 0, count);
    for (let i = count; i < length; i++) {
      let logReturn = drift + deviation * (shocks ? shocks[i] : random.normal());
      const n = jumpCounts === undefined ? 0 : jumpCounts.at(random.uniform());
      if (n > 0) logReturn += n * jumps.mean + Math.sqrt(n) * jumps.volatility * random.normal();
      price[i] = price[i - count] * Math.exp(logReturn);
    }
  });
}
