import { createRandom, type Network } from '@longhedge/core';
import '@tensorflow/tfjs-backend-wasm';
import * as tf from '@tensorflow/tfjs-core';
import '@tensorflow/tfjs-layers';

/** One path through a network in doubles: the positions on each date, from the weights and each date's inputs. */
export type Reference = (weights: number[][], inputs: number[][]) => number[][];

export const affine = (inputs: number[], matrix: number[], bias: number[]) =>
  bias.map((start, column) =>
    inputs.reduce((sum, value, row) => sum + value * matrix[row * bias.length + column], start),
  );

export const sigmoid = (x: number) => 1 / (1 + Math.exp(-x));

const DATES = 4;
const PATHS = 3;
const BUMP = 1e-6;

/** The largest gaps between `step` on WebAssembly and the reference, in the positions and in a loss's gradient. */
export async function gaps(network: Network, width: number, reference: Reference, instruments = 1) {
  if (!(await tf.setBackend('wasm'))) throw new Error('the WebAssembly back end did not load');
  const random = createRandom({ seed: 1, purpose: 'weights', block: 0 });
  const draw = (length: number) => Array.from({ length }, () => Math.fround(0.6 * random.normal()));
  const weights = network.weights.map(({ shape }) => draw(tf.util.sizeFromShape([...shape])));
  const paths = Array.from({ length: PATHS }, () => Array.from({ length: DATES }, () => draw(width)));

  const positions: number[][][] = [];
  const gradients = tf.grads((...tensors) => {
    let memory: readonly tf.Tensor2D[] = [];
    let held: tf.Tensor2D = tf.zeros([PATHS, instruments]);
    let loss = tf.scalar(0);
    for (let date = 0; date < DATES; date++) {
      const inputs = tf.tensor2d(paths.map((path) => path[date]));
      const step = network.step(tf, { weights: tensors, inputs, held, memory });
      memory = step.memory;
      held = step.positions;
      positions.push(step.positions.arraySync());
      loss = tf.add(loss, tf.sum(tf.square(step.positions)));
    }
    return loss;
  })(network.weights.map(({ shape }, i) => tf.tensor(weights[i], [...shape])));

  const run = (values: number[][]) => paths.flatMap((path) => reference(values, path).flat());
  const lossAt = (array: number, index: number, bump: number) =>
    run(weights.with(array, weights[array].with(index, weights[array][index] + bump))).reduce((a, b) => a + b * b, 0);
  const slopes = weights.flatMap((values, i) =>
    values.map((_, j) => (lossAt(i, j, BUMP) - lossAt(i, j, -BUMP)) / 2 / BUMP),
  );
  const gap = (actual: number[], expected: number[]) =>
    Math.max(...expected.map((value, i) => Math.abs(actual[i] - value))) / Math.max(...expected.map(Math.abs));
  return {
    positions: gap(
      paths.flatMap((_, path) => positions.flatMap((date) => date[path])),
      run(weights),
    ),
    gradient: gap(
      gradients.flatMap((tensor) => Array.from(tensor.dataSync())),
      slopes,
    ),
  };
}
