import type { Layer, Tf } from '@longhedge/core';
import type { Tensor, Tensor2D } from '@tensorflow/tfjs-core';

/** What one layer is handed on one date. */
interface LayerInput {
  readonly signal: Tensor2D;
  /** Its own matrix and bias; none for `band`. */
  readonly weights: readonly Tensor[];
  /** What it returned on the date before; empty on the first. */
  readonly state: readonly Tensor2D[];
  readonly held: Tensor2D;
}

/** For each recurrent layer: the matrices side by side in its own, and the tensors that it carries between dates. */
export const RECURRENT: Partial<Record<Layer['type'], { readonly parts: number; readonly states: number }>> = {
  lstm: { parts: 4, states: 2 },
  gru: { parts: 3, states: 1 },
};

function affine(tf: Tf, inputs: Tensor2D, [matrix, bias]: readonly Tensor[]): Tensor2D {
  return tf.add(tf.matMul(inputs, matrix), bias);
}

function lstm(tf: Tf, units: number, { signal, weights, state }: LayerInput): Tensor2D[] {
  const zero = (): Tensor2D => tf.zeros([signal.shape[0], units]);
  const [lastOutput = zero(), lastCell = zero()] = state;
  const gates = affine(tf, tf.concat([lastOutput, signal], 1), weights);
  const [input, forget, candidate, output] = tf.split<Tensor2D>(gates, 4, 1);
  const cell = tf.add<Tensor2D>(tf.mul(tf.sigmoid(forget), lastCell), tf.mul(tf.sigmoid(input), tf.tanh(candidate)));
  return [tf.mul(tf.sigmoid(output), tf.tanh(cell)), cell];
}

function gru(tf: Tf, units: number, { signal, weights: [matrix, bias], state }: LayerInput): Tensor2D[] {
  const [last = tf.zeros([signal.shape[0], units])] = state;
  const [onLast, onSignal] = tf.split(matrix, [units, signal.shape[1]], 0);
  const past = tf.split(tf.matMul(last, onLast), 3, 1);
  const present = tf.split(affine(tf, signal, [onSignal, bias]), 3, 1);
  const [reset, update] = [0, 1].map((gate) => tf.sigmoid(tf.add(past[gate], present[gate])));
  const candidate = tf.tanh(tf.add(present[2], tf.mul(reset, past[2])));
  return [tf.add(candidate, tf.mul(update, tf.sub(last, candidate)))];
}

function band(tf: Tf, { signal, held }: LayerInput): Tensor2D {
  const [centre, width] = tf.split(signal, 2, 1);
  const halfWidth = tf.abs(width);
  return tf.minimum(tf.maximum(held, tf.sub(centre, halfWidth)), tf.add(centre, halfWidth));
}

/** One date of a layer, as core's `Layer` defines it. The output comes first, and then an LSTM's cell. */
export function applyLayer(tf: Tf, layer: Layer, input: LayerInput): Tensor2D[] {
  switch (layer.type) {
    case 'dense': {
      const sum = affine(tf, input.signal, input.weights);
      return [layer.activation === 'linear' ? sum : tf[layer.activation](sum)];
    }
    case 'lstm':
      return lstm(tf, layer.units, input);
    case 'gru':
      return gru(tf, layer.units, input);
    case 'band':
      return [band(tf, input)];
  }
}
