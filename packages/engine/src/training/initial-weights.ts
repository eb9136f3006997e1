import { createRandom, type Instrument, type Network } from '@longhedge/core';
import { weightCount, weightViews } from '../network/executor.js';
import type { Recipe } from './recipe.js';

const SMALL_OUTPUT = 0.1;

/** Outside its limits a position has no slope and could never learn, so it starts inside them. */
function firstPosition({ limits = [-Infinity, Infinity] }: Pick<Instrument, 'limits'>, lot: number): number {
  const [least, most] = limits.map((limit) => limit / lot);
  if (least < 0 && most > 0) return 0;
  const margin = Math.min((most - least) / 2, 0.5);
  return least >= 0 ? least + margin : most - margin;
}

/** Uniform Glorot matrices and zero biases, followed by a place for the capital. */
export function initialParameters(
  network: Network,
  seed: number,
  kind: Recipe['initialWeights'],
  instruments: readonly Pick<Instrument, 'limits'>[] = [],
  lots: readonly number[] = [],
): Float32Array {
  const parameters = new Float32Array(network.weights.reduce((sum, spec) => sum + weightCount(spec), 1));
  weightViews(network, parameters).forEach(({ spec, values }, block) => {
    if (spec.shape.length === 1)
      return spec.output
        ? values.set(instruments.slice(0, values.length).map((each, i) => firstPosition(each, lots[i] ?? 1)))
        : undefined;
    const random = createRandom({ seed, purpose: 'weights', block });
    const glorot = Math.sqrt(6 / (spec.shape[0] + spec.shape[1] / (spec.parts ?? 1)));
    const reach = spec.output && kind === 'small-output' ? SMALL_OUTPUT * glorot : glorot;
    for (let i = 0; i < values.length; i++) values[i] = reach * (2 * random.uniform() - 1);
  });
  return parameters;
}
