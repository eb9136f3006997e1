import { VOLATILITY_TENOR, type ImpliedStates } from '@longhedge/core';
import type { Jumps } from '../jump-diffusion/jump-diffusion.js';
import type { VarianceProcess } from './transform.js';

/**
 * Takes a 30-day volatility σ for the rate of a variance swap, as the VIX is, and solves σ² = θ + (v − θ) w + j for the
 * variance v, which is at least 0. Here w = (1 − e^(−κτ)) / (κτ), and j = 2λ E[e^J − 1 − J] is what the `jumps` of the
 * pricing measure add to the log contract.
 */
export function impliedVariance({ meanReversion, longRunVariance }: VarianceProcess, jumps?: Jumps): ImpliedStates {
  const weight = -Math.expm1(-meanReversion * VOLATILITY_TENOR) / (meanReversion * VOLATILITY_TENOR);
  const fromJumps = jumps ? 2 * jumps.intensity * (Math.expm1(jumps.mean + jumps.volatility ** 2 / 2) - jumps.mean) : 0;
  return {
    needsCurves: false,
    needsVolatilities: [0],
    observe({ grid, count, states: { variance } }, quotes): void {
      for (let date = 0; date <= grid.steps; date++) {
        for (let path = 0; path < count; path++) {
          const excess = quotes.volatility(0, date, path) ** 2 - fromJumps - longRunVariance;
          variance[date * count + path] = Math.max(longRunVariance + excess / weight, 0);
        }
      }
    },
  };
}
