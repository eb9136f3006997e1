import { createRandom, type Network } from '@longhedge/core';
import { weightCount, weightViews } from '../network/executor.js';
import type { Recipe } from './recipe.js';

const SMALL_OUTPUT = 0.1;

/** Uniform Glorot matrices and zero biases, followed by a place for the capital. */
export function initialParameters(network: Network, seed: number, kind: Recipe['initialWeights']): Float32Array {
  const parameters = new Float32Array(network.weights.reduce((sum, spec) => sum + weightCount(spec), 1));
  weightViews(network, parameters).forEach(({ spec, values }, block) => {
    if (spec.shape.length === 1) return;
    const random = createRandom({ seed, purpose: 'weights', block });
    const glorot = Math.sqrt(6 / (spec.shape[0] + spec.shape[1] / (spec.parts ?? 1)));
    const reach = spec.output && kind === 'small-output' ? SMALL_OUTPUT * glorot : glorot;
    for (let i = 0; i < values.length; i++) values[i] = reach * (2 * random.uniform() - 1);
  });
  return parameters;
}
