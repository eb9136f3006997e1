import type { Layer, Network, NetworkPolicy, ParametersOf, Tf, WeightSpec } from '@longhedge/core';
import type { Tensor, Tensor2D } from '@tensorflow/tfjs-core';

const GATES = 4;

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
} as const;

type StackParameters = ParametersOf<{ properties: typeof STACK_PROPERTIES }>;

function weightSpecs(layers: readonly Layer[], inputs: number): WeightSpec[] {
  return layers.flatMap(({ type, units }, index): WeightSpec[] => {
    const width = index === 0 ? inputs : layers[index - 1].units;
    const output = index === layers.length - 1;
    const name = output ? 'output' : `${type}${index + 1}`;
    const [rows, columns] = type === 'lstm' ? [units + width, GATES * units] : [width, units];
    const role = output ? { output } : {};
    return [
      { name: `${name}.matrix`, shape: [rows, columns], ...(type === 'lstm' ? { parts: GATES } : role) },
      { name: `${name}.bias`, shape: [columns], ...role },
    ];
  });
}

function affine(tf: Tf, inputs: Tensor2D, [matrix, bias]: readonly Tensor[]): Tensor2D {
  return tf.add(tf.matMul(inputs, matrix), bias);
}

/** One date of an LSTM layer. `state` and the result are its output and its cell; `state` starts empty. */
function lstmCell(tf: Tf, inputs: Tensor2D, weights: readonly Tensor[], state: readonly Tensor2D[]): Tensor2D[] {
  const zero = (): Tensor2D => tf.zeros([inputs.shape[0], weights[1].size / GATES]);
  const [lastOutput = zero(), lastCell = zero()] = state;
  const gates = affine(tf, tf.concat([lastOutput, inputs], 1), weights);
  const [input, forget, candidate, output] = tf.split<Tensor2D>(gates, GATES, 1);
  const cell = tf.add<Tensor2D>(tf.mul(tf.sigmoid(forget), lastCell), tf.mul(tf.sigmoid(input), tf.tanh(candidate)));
  return [tf.mul(tf.sigmoid(output), tf.tanh(cell)), cell];
}

function stack(layers: readonly Layer[], width: number): Network {
  return {
    layers,
    weights: weightSpecs(layers, width),
    step(tf, { weights, inputs, memory: before }) {
      const memory: Tensor2D[] = [];
      const positions = layers.reduce((signal, layer, index) => {
        const own = weights.slice(2 * index, 2 * index + 2);
        if (layer.type === 'dense') {
          const sum = affine(tf, signal, own);
          return layer.activation === 'linear' ? sum : tf[layer.activation](sum);
        }
        const state = lstmCell(tf, signal, own, before.slice(memory.length, memory.length + 2));
        memory.push(...state);
        return state[0];
      }, inputs);
      return { positions, memory };
    },
  };
}

/** A policy of one hidden layer for each of `units`, and then a linear layer with one output for each instrument. */
export function stackPolicy(
  { units, features, without }: StackParameters,
  hidden: (units: number) => Layer,
): NetworkPolicy {
  return {
    kind: 'network',
    features,
    without,
    network: ({ inputs, instruments }) =>
      stack([...units.map(hidden), { type: 'dense', units: instruments, activation: 'linear' }], inputs),
  };
}
