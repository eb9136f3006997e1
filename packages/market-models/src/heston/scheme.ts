import { erfc, type Random } from '@longhedge/core';
import type { VarianceProcess } from './transform.js';
import { varianceMoments } from './variance.js';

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
export interface Accumulators {
  readonly variance: Float64Array;
  /** The integral of the variance. */
  readonly integral: Float64Array;
  /** The part of the price's growth that follows the variance is e^exponent × √factor. Its mean is 1. */
  readonly exponent: Float64Array;
  readonly factor: Float64Array;
  /** The draws of the current sub-step. */
  readonly normals: Float64Array;
}

export interface Scheme {
  readonly subSteps: number;
  /** The length of a sub-step. */
  readonly years: number;
  /** The share of the log-price's variance that is independent of the variance's draws. */
  readonly independent: number;
  /** Of the variance's draws with the price's Brownian motion; 0 when the variance is not random. */
  readonly correlation: number;
  /** Without `random`, the next variance follows from the `normals` that are there, in both branches. */
  advance(accumulators: Accumulators, random?: Random): void;
}

/**
 * Andersen's quadratic-exponential scheme with his martingale correction. The trapezoid weight Δ/2 is replaced by
 * tanh(κΔ/2) / κ, which gives the integral of the variance its exact mean.
 */
export function scheme(process: VarianceProcess, stepsPerYear: number): Scheme {
  const { meanReversion, longRunVariance, volOfVariance, correlation } = process;
  const subSteps = Math.max(Math.ceil(subStepsPerYear(process) / stepsPerYear - 1e-9), 1);
  const years = 1 / (stepsPerYear * subSteps);
  const deterministic = volOfVariance < LEAST_VOL_OF_VARIANCE;
  const { reversion, varianceBase, varianceSlope } = varianceMoments(process, years);
  const weight = Math.tanh((meanReversion * years) / 2) / meanReversion;
  const baseIntegral = Math.max(longRunVariance * (years - 2 * weight), 0);
  const explained = deterministic ? 0 : (correlation ** 2 * 2 * weight) / years;
  const loading = (correlation / volOfVariance) * (1 + meanReversion * weight) - (explained * weight) / 2;
  return {
    subSteps,
    years,
    independent: 1 - explained,
    correlation: deterministic ? 0 : correlation,
    advance({ variance, integral, exponent, factor, normals }, random): void {
      // Drawing first leaves no call in the usual branch below, so a CPU can work on several paths at once.
      if (random) for (let path = 0; path < normals.length; path++) normals[path] = random.normal();
      for (let path = 0; path < variance.length; path++) {
        const now = variance[path];
        const mean = now + (longRunVariance - now) * reversion;
        const nextVariance = varianceBase + varianceSlope * now;
        const square = mean * mean;
        let next = mean;
        if (nextVariance > CRITICAL_RATIO * square) {
          const positive = (2 * square) / (nextVariance + square);
          const size = mean / positive;
          const uniform = random ? random.uniform() : erfc(normals[path] / Math.SQRT2) / 2;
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

export function allocateAccumulators(count: number): Accumulators {
  const row = (): Float64Array => new Float64Array(count);
  return { variance: row(), integral: row(), exponent: row(), factor: row(), normals: row() };
}
