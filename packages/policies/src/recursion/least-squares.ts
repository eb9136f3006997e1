import { createRequire } from 'node:module';
import { dot } from './recursion.js';

const require = createRequire(import.meta.url);

let library: typeof import('ml-matrix') | undefined;

/** Loaded on first use: every validation and every worker thread imports this package, and few of them regress. */
export function linearAlgebra(): typeof import('ml-matrix') {
  return (library ??= require('ml-matrix') as typeof import('ml-matrix'));
}

/** Weighted least squares on one period's gains. Each coefficient is a fixed linear function of the outcomes. */
export interface Regression {
  /** The intercept is the sum of the outcomes against this. */
  readonly intercept: Float64Array;
  /** Likewise, the slope on each instrument's gain. */
  readonly slopes: readonly Float64Array[];
  /** E[g gᵀ]⁺ E[g]: the position whose gain comes nearest to a sure 1. */
  readonly speculation: readonly number[];
}

/** A portfolio counts as riskless when its singular value is below this share of the largest, or below the floor. */
const REDUNDANT_SHARE = 1e-6;
const RISKLESS_DEVIATION = 1e-10;

/**
 * `gains` has an array for each instrument, with its gain on each node of a quadrature. Riskless mixes (a call less a
 * put less the stock, an option that never pays) are left out, which gives the smallest of the best positions.
 */
export function regress(gains: readonly Float64Array[], weights: Float64Array): Regression {
  const { Matrix, SingularValueDecomposition } = linearAlgebra();
  const means = gains.map((gain) => dot(gain, weights));
  const centred = gains.map((gain, i) => gain.map((value) => value - means[i]));
  // Rows of zeros keep the matrix tall when there are more instruments than nodes.
  const design = new Matrix(Math.max(weights.length, gains.length), gains.length);
  centred.forEach((gain, i) => gain.forEach((value, k) => design.set(k, i, value * Math.sqrt(weights[k]))));
  const { diagonal, rightSingularVectors } = new SingularValueDecomposition(design, {
    computeLeftSingularVectors: false,
  });
  const least = Math.max(REDUNDANT_SHARE * diagonal[0], RISKLESS_DEVIATION);

  // The singular vectors are uncorrelated mixes, so each is regressed on alone.
  const intercept = weights.slice();
  const slopes = gains.map(() => new Float64Array(weights.length));
  const tangency = gains.map(() => 0);
  let squaredSharpe = 0;
  diagonal.forEach((deviation, column) => {
    if (deviation <= least) return;
    const mix = rightSingularVectors.getColumn(column).map((units) => units / deviation);
    const mean = mix.reduce((sum, units, i) => sum + units * means[i], 0);
    for (let k = 0; k < weights.length; k++) {
      let loading = 0;
      for (let i = 0; i < mix.length; i++) loading += weights[k] * mix[i] * centred[i][k];
      for (let i = 0; i < mix.length; i++) slopes[i][k] += mix[i] * loading;
      intercept[k] -= mean * loading;
    }
    mix.forEach((units, i) => (tangency[i] += units * mean));
    squaredSharpe += mean * mean;
  });
  return { intercept, slopes, speculation: tangency.map((units) => units / (1 + squaredSharpe)) };
}
