// Runs in a process of its own, because a binding that does not match its library can crash the one that loads it.
import { createRequire } from 'node:module';
import util from 'node:util';
import type { Tf } from '@longhedge/core';

// tfjs-node calls this, and Node 23 removed it.
if (!('isNullOrUndefined' in util)) {
  Object.assign(util, { isNullOrUndefined: (value: unknown) => value === null || value === undefined });
}
const tf = createRequire(import.meta.url)('@tensorflow/tfjs-node') as Tf;

const INPUTS = [-0.7, 0.4, 2];
const CEILING = 0.5;
const TOLERANCE = 1e-5;

/** For each x, min(sigmoid(2x) tanh(x), CEILING), by way of the operations that an LSTM needs. */
const { value, grad } = tf.valueAndGrad((x) => {
  const mixed = tf.matMul(tf.concat([x, x], 1), tf.tensor2d([1, 1, 1, 0], [2, 2]));
  const [gate, candidate] = tf.split(mixed, 2, 1);
  return tf.sum(tf.clipByValue(tf.mul(tf.sigmoid(gate), tf.tanh(candidate)), -1, CEILING));
})(tf.tensor2d(INPUTS, [INPUTS.length, 1]));

const plain = (x: number): number => Math.min(Math.tanh(x) / (1 + Math.exp(-2 * x)), CEILING);
const slope = (x: number): number => (plain(x + 1e-6) - plain(x - 1e-6)) / 2e-6;
const expected = [INPUTS.reduce((sum, x) => sum + plain(x), 0), ...INPUTS.map(slope)];
const actual = [...value.dataSync(), ...grad.dataSync()];

if (tf.getBackend() !== 'tensorflow') throw new Error(`the back end is ${tf.getBackend()}, not tensorflow`);
if (!expected.every((number, i) => Math.abs(actual[i] - number) < TOLERANCE)) {
  throw new Error(`the value and gradient are ${actual.join(', ')}, but should be ${expected.join(', ')}`);
}
