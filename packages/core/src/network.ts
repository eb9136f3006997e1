import type * as tfjs from '@tensorflow/tfjs-core';

/** The TensorFlow.js module. Plug-ins are handed it, and import only its types. */
export type Tf = typeof tfjs;

/** One array of weights. */
export interface WeightSpec {
  readonly name: string;
  /** `[inputs, outputs]` for a matrix, which is stored by rows and starts random; `[outputs]` for a bias. */
  readonly shape: readonly [number] | readonly [number, number];
  /** The matrices that stand side by side in this one, such as an LSTM's four gates. It sets their Glorot range. */
  readonly parts?: number;
  /** Whether its outputs are the positions themselves. The default recipe starts these small and whitens their steps. */
  readonly output?: boolean;
}

/**
 * A layer that the native kernel knows. Each but `band` has a matrix and then a bias.
 *
 * - `dense`: matrix `[inputs, units]`.
 * - `lstm`: matrix `[units + inputs, 4 × units]` on the last output followed by the inputs. Its columns are the input
 *   gate, the forget gate, the candidate and the output gate.
 * - `gru`: matrix `[units + inputs, 3 × units]`, likewise. Its columns are the reset gate r, the update gate z and the
 *   candidate n. With a = last output × its rows, and b = inputs × their rows + bias: r = σ(a + b), z = σ(a + b),
 *   n = tanh(b + r × a), and the output is n + z × (last output − n).
 * - `band`: only as the last layer. Its 2 × units inputs are centres c and then widths w, and its output is the held
 *   position, moved just far enough to lie within c ± |w|.
 */
export type Layer =
  | { readonly type: 'dense'; readonly units: number; readonly activation: 'linear' | 'relu' | 'tanh' }
  | { readonly type: 'lstm' | 'gru' | 'band'; readonly units: number };

/** What a network gives on one trading date. */
export interface NetworkStep {
  /** `[paths, instruments]`, in units held over the coming period, before limits. */
  readonly positions: tfjs.Tensor2D;
  /** Whatever the next date should be handed. */
  readonly memory: readonly tfjs.Tensor2D[];
}

/** What a network is handed on one trading date. */
export interface NetworkInput {
  /** In the order of `Network.weights`. */
  readonly weights: readonly tfjs.Tensor[];
  /** `[paths, inputs]`. */
  readonly inputs: tfjs.Tensor2D;
  /** `[paths, instruments]`: the units still held from the period before. */
  readonly held: tfjs.Tensor2D;
  /** Empty on the first date. */
  readonly memory: readonly tfjs.Tensor2D[];
}

/** A differentiable function from features to positions. */
export interface Network {
  readonly weights: readonly WeightSpec[];
  step(tf: Tf, input: NetworkInput): NetworkStep;
  /** The same function as a stack of standard layers. With it the network runs on the kernel. */
  readonly layers?: readonly Layer[];
}
