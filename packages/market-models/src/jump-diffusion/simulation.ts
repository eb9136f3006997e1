import type { Dynamics, Paths, Random } from '@longhedge/core';
import type { JumpDiffusion } from './jump-diffusion.js';
import { PoissonQuantiles } from './poisson.js';
import { memoize } from '../shared/memoize.js';

/** Draws each step from its exact law. Without jumps it draws no uniform, so the paths are Black-Scholes's. */
export function simulator(
  spot: number,
  { logDrift, volatility, jumps }: JumpDiffusion,
): Pick<Dynamics, 'simulate' | 'drive'> {
  const stepOf = memoize((stepsPerYear: number) => ({
    drift: logDrift / stepsPerYear,
    deviation: volatility / Math.sqrt(stepsPerYear),
    jumpCounts: jumps.intensity > 0 ? new PoissonQuantiles(jumps.intensity / stepsPerYear) : undefined,
  }));
  const drive = ({ grid, count, prices }: Paths, shocks: Float64Array | undefined, random: Random): void => {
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
  };
  return { drive, simulate: (paths, random) => drive(paths, undefined, random) };
}
