import type { Dynamics, Random } from '@longhedge/core';
import type { VarianceProcess } from './transform.js';
import { memoize } from '../shared/memoize.js';

/** Above this ratio of its variance to its squared mean, the next variance is drawn from the exponential law. */
const CRITICAL_RATIO = 2;
/** Below this ξ the variance is taken as deterministic, since the scheme divides by ξ. */
const LEAST_VOL_OF_VARIANCE = 1e-6;

/** The sub-steps a year that keep the scheme's bias small. They also keep its martingale correction finite. */
function subStepsPerYear({ meanReversion, longRunVariance, volOfVariance }: VarianceProcess): number {
  if (volOfVariance < LEAST_VOL_OF_VARIANCE) return 0;
  const roughness = Math.min((4 * volOfVariance) / Math.sqrt(longRunVariance), 100);
  return Math.max(6, 6 * meanReversion, 12 * volOfVariance, roughness);
}

/** Running values for each path over the sub-steps of one grid step. */
interface Accumulators {
  readonly variance: Float64Array;
  /** The integral of the variance. */
  readonly integral: Float64Array;
  /** The part of the price's growth that follows the variance is e^exponent × √factor. Its mean is 1. */
  readonly exponent: Float64Array;
  readonly factor: Float64Array;
  /** The draws of the current sub-step. */
  readonly normals: Float64Array;
}

interface Scheme {
  readonly subSteps: number;
  /** The share of the log-price's variance that is independent of the variance's draws. */
  readonly independent: number;
  advance(accumulators: Accumulators, random: Random): void;
}

/**
 * Andersen's quadratic-exponential scheme with his martingale correction. The trapezoid weight Δ/2 is replaced by
 * tanh(κΔ/2) / κ, which gives the integral of the variance its exact mean.
 */
function scheme(process: VarianceProcess, stepsPerYear: number): Scheme {
  const { meanReversion, longRunVariance, volOfVariance, correlation } = process;
  const subSteps = Math.max(Math.ceil(subStepsPerYear(process) / stepsPerYear - 1e-9), 1);
  const years = 1 / (stepsPerYear * subSteps);
  const deterministic = volOfVariance < LEAST_VOL_OF_VARIANCE;
  const reversion = -Math.expm1(-meanReversion * years);
  const weight = Math.tanh((meanReversion * years) / 2) / meanReversion;
  const baseIntegral = Math.max(longRunVariance * (years - 2 * weight), 0);
  const varianceSlope = (volOfVariance ** 2 * (1 - reversion) * reversion) / meanReversion;
  const varianceBase = (longRunVariance * (volOfVariance * reversion) ** 2) / (2 * meanReversion);
  const explained = deterministic ? 0 : (correlation ** 2 * 2 * weight) / years;
  const loading = (correlation / volOfVariance) * (1 + meanReversion * weight) - (explained * weight) / 2;
  return {
    subSteps,
    independent: 1 - explained,
    advance({ variance, integral, exponent, factor, normals }, random): void {
      // Drawing first leaves no call in the usual branch below, so a CPU can work on several paths at once.
      for (let path = 0; path < normals.length; path++) normals[path] = random.normal();
      for (let path = 0; path < variance.length; path++) {
        const now = variance[path];
        const mean = now + (longRunVariance - now) * reversion;
        const nextVariance = varianceBase + varianceSlope * now;
        const square = mean * mean;
        let next = mean;
        if (nextVariance > CRITICAL_RATIO * square) {
          const positive = (2 * square) / (nextVariance + square);
          const size = mean / positive;
          const uniform = random.uniform();
          next = uniform < positive ? size * Math.log(positive / uniform) : 0;
          exponent[path] += loading * next;
          factor[path] *= ((1 - loading * size) / (1 - loading * (size - mean))) ** 2;
        } else if (!deterministic) {
          // The next variance is a (b + Z)². Here `centre` is a b², and `scale` is a.
          const centre = Math.sqrt(square - nextVariance / 2);
          const scale = nextVariance / (2 * (mean + centre));
          const draw = Math.sqrt(centre / scale) + normals[path];
          const mgfBase = 1 - 2 * loading * scale;
          next = scale * draw * draw;
          exponent[path] += loading * (next - centre / mgfBase);
          factor[path] *= mgfBase;
        }
        integral[path] += baseIntegral + weight * (now + next);
        variance[path] = next;
      }
    },
  };
}

/** Paths whose expected price grows at the yearly rate `growth`. The price's own noise is drawn once a grid step. */
export function hestonSimulator(
  model: VarianceProcess & { readonly spot: number; readonly variance: number },
  growth: number,
): Dynamics['simulate'] {
  const schemeFor = memoize((stepsPerYear: number) => scheme(model, stepsPerYear));
  const accumulatorsFor = memoize((count: number): Accumulators => {
    const row = (): Float64Array => new Float64Array(count);
    return { variance: row(), integral: row(), exponent: row(), factor: row(), normals: row() };
  }, 1);
  return ({ grid, count, prices, states }, random) => {
    const steps = schemeFor(grid.stepsPerYear);
    const accumulators = accumulatorsFor(count);
    const { variance, integral, exponent, factor } = accumulators;
    const price = prices[0].fill(model.spot, 0, count);
    states.variance.set(variance.fill(model.variance));
    for (let row = count; row <= grid.steps * count; row += count) {
      integral.fill(0);
      exponent.fill(growth / grid.stepsPerYear);
      factor.fill(1);
      for (let n = 0; n < steps.subSteps; n++) steps.advance(accumulators, random);
      for (let path = 0; path < count; path++) {
        const own = steps.independent * integral[path];
        const logReturn = exponent[path] - own / 2 + Math.sqrt(own) * random.normal();
        price[row + path] = price[row - count + path] * Math.sqrt(factor[path]) * Math.exp(logReturn);
      }
      states.variance.set(variance, row);
    }
  };
}
