/** The paths in a block. Every row of every array that the kernel takes has this many values, one for each path. */
export const BLOCK = 64;

/**
 * Each layer's parameters are a matrix, stored by rows, and then a bias. A dense matrix is `[inputs, units]`. An
 * LSTM's is `[units + inputs, 4 × units]`, on its last output followed by its inputs; the columns are the input gate,
 * the forget gate, the candidate and the output gate. A GRU's is `[units + inputs, 3 × units]`; the columns are the
 * reset gate, the update gate and the candidate, and the reset gate multiplies the candidate's recurrent product.
 */
export type KernelLayer =
  | { readonly type: 'dense'; readonly units: number; readonly activation: 'linear' | 'relu' | 'tanh' }
  | { readonly type: 'lstm' | 'gru'; readonly units: number };

/**
 * A network inside a self-financing ledger. Wealth starts at the capital, and on each date:
 *
 *     wealth −= flow
 *     held    = carry × the last position
 *     units   = limits(network(features, held, wealth × wealthScale + wealthOffset))     0 on the last date
 *     wealth += Σ units × gain − unitCost × |units − held|
 *
 * A block of inputs is laid out `[date][row][path]` over `periods + 1` dates. Its rows are the features, `flow`,
 * `wealthScale`, `wealthOffset`, each instrument's `gain`, and, with `costs`, each instrument's `unitCost`. With
 * `corrects`, each instrument's `base` and then each one's `scale` follow.
 */
export interface RolloutPlan {
  readonly periods: number;
  readonly features: number;
  readonly instruments: number;
  readonly costs: boolean;
  /** Whether `held` and the wealth are among the network's inputs. */
  readonly seesHeld: boolean;
  readonly seesWealth: boolean;
  /** `[date][instrument]`: 1 where the last position is still held on that date, 0 where it has settled. */
  readonly carry: Float32Array;
  /** The least and the most units of each instrument; they may be infinite. */
  readonly limits: Float32Array;
  /** The last has one unit for each instrument, or with `band` two. */
  readonly layers: readonly KernelLayer[];
  /** Whether the last layer gives centres c and then widths w. The network's answer is then `held`, clamped to c ± |w|. */
  readonly band: boolean;
  /**
   * Whether the network corrects a baseline. Its answer, or a band's centre, is then base + scale × output, and a band's
   * width scale × |w|. It sees (held − base) / scale and the scaled wealth through x / (1 + |x| / 4). Scales are positive.
   */
  readonly corrects?: boolean;
  /** Whether `backward` will be called. Without it, activations are not kept. */
  readonly trains: boolean;
}

/** Works on one tile of a block at a time. Every method throws on an argument of the wrong type or length. */
export interface Rollout {
  /** The paths in a tile. It divides `BLOCK`. */
  readonly tile: number;
  /** Copies in the parameters: each layer's in order, and then the capital. */
  load(parameters: Float32Array): void;
  /**
   * Writes the final wealth of the tile that starts at path `first`, its `[period][instrument][path]` positions, and as
   * `history` its `[period][path]` wealth after each date's flow and before its trades.
   */
  forward(
    inputs: Float32Array,
    first: number,
    wealth: Float32Array,
    positions?: Float32Array,
    history?: Float32Array,
  ): void;
  /** Adds the gradient of Σ slope × final wealth + Σ history slope × history, over the tile of the last `forward`. */
  backward(inputs: Float32Array, slopes: Float32Array, historySlopes?: Float32Array): void;
  /** Writes the gradient gathered so far, laid out like the parameters, and starts again from zero. */
  drain(gradient: Float32Array): void;
}
