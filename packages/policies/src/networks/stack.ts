import type { Layer, Network, NetworkPolicy, ParametersOf, WeightSpec } from '@longhedge/core';
import type { Tensor2D } from '@tensorflow/tfjs-core';
import { applyLayer, RECURRENT } from './layers.js';

/** The parameters that every network has. */
export const STACK_PROPERTIES = {
  units: {
    description: 'The number of units in each hidden layer, from the input to the output.',
    type: 'array',
    items: { type: 'integer', minimum: 1, maximum: 512 },
    minItems: 1,
    maxItems: 8,
    default: [24, 24],
  },
  features: {
    description:
      'What the network sees: `scale-free` features work at any spot and capital; the `paper` ones divide by the capital.',
    type: 'string',
    enum: ['scale-free', 'paper'],
    default: 'scale-free',
  },
  without: {
    description: 'The names of features to withhold from the network.',
    type: 'array',
    items: { type: 'string', minLength: 1 },
    uniqueItems: true,
    default: [],
  },
  baseline: {
    description:
      'The baseline that it starts from and learns a correction to. none leaves the whole position to the network. ' +
      "Default: greeks, or none with the paper's features or with any withheld, which a baseline would see.",
    type: 'string',
    minLength: 1,
    names: 'policy',
  },
} as const;

/** The parameters of a network of dense layers. */
export const DENSE_PROPERTIES = {
  ...STACK_PROPERTIES,
  activation: {
    description: 'What follows each hidden layer. relu is unbounded, so with the wealth fed back it can diverge.',
    type: 'string',
    enum: ['relu', 'tanh'],
    default: 'tanh',
  },
} as const;

type StackParameters = ParametersOf<{ properties: typeof STACK_PROPERTIES }>;

function weightSpecs(layers: readonly Layer[], inputs: number): WeightSpec[] {
  const weighted = layers.filter(({ type }) => type !== 'band');
  return weighted.flatMap(({ type, units }, index): WeightSpec[] => {
    const width = index === 0 ? inputs : weighted[index - 1].units;
    const output = index === weighted.length - 1;
    const name = output ? 'output' : `${type}${index + 1}`;
    const parts = RECURRENT[type]?.parts;
    const [rows, columns] = parts ? [units + width, parts * units] : [width, units];
    const role = output ? { output } : {};
    return [
      { name: `${name}.matrix`, shape: [rows, columns], ...(parts ? { parts } : role) },
      { name: `${name}.bias`, shape: [columns], ...role },
    ];
  });
}

function stack(layers: readonly Layer[], width: number): Network {
  return {
    layers,
    weights: weightSpecs(layers, width),
    step(tf, { weights, inputs, held, memory: before }) {
      const memory: Tensor2D[] = [];
      const positions = layers.reduce((signal, layer, index) => {
        const states = RECURRENT[layer.type]?.states ?? 0;
        const state = before.slice(memory.length, memory.length + states);
        const results = applyLayer(tf, layer, {
          signal,
          weights: weights.slice(2 * index, 2 * index + 2),
          state,
          held,
        });
        memory.push(...results.slice(0, states));
        return results[0];
      }, inputs);
      return { positions, memory };
    },
  };
}

function linearHead(instruments: number): Layer[] {
  return [{ type: 'dense', units: instruments, activation: 'linear' }];
}

/** A policy of one hidden layer for each of `units`, and then a head with one output for each instrument. */
export function stackPolicy(
  {
    units,
    features,
    without,
    baseline = features === 'paper' || without?.length > 0 ? 'none' : 'greeks',
  }: StackParameters,
  hidden: (units: number) => Layer,
  head: (instruments: number) => Layer[] = linearHead,
): NetworkPolicy {
  return {
    kind: 'network',
    features,
    without,
    baseline: baseline === 'none' ? undefined : baseline,
    network: ({ inputs, instruments }) => stack([...units.map(hidden), ...head(instruments)], inputs),
  };
}
