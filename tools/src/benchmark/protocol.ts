/**
 * A contender is a long-lived process. It reads one request a line on standard input, writes one reply a line on
 * standard output, both in JSON, is idle in between, and exits when its input ends. A request that fails is answered
 * with `{ "error": message }`, or by exiting with the message on standard error.
 */

/** A one-period option's strike is `moneyness` times the price at the start of the period. */
export type JobInstrument =
  { readonly type: 'underlying' } | { readonly type: 'call' | 'put'; readonly moneyness: number };

/**
 * One input of the network: (value − shift) × scale. With S the price and Z the ratchet, the values are:
 *
 * - `price`: log(S / S0).
 * - `ratchet`: log(Z / S), after that date's ratchet.
 * - `time-left`: 1 − t / T.
 * - `anniversary`: the fraction of a year since the last anniversary.
 * - `wealth`: the wealth on that date over S. It always comes last.
 */
export interface JobFeature {
  readonly name: string;
  readonly shift: number;
  readonly scale: number;
}

/**
 * Hedge max(Z − S_T, 0), where Z is the highest price on anniversaries 0 to years − 1, under Black-Scholes. The loss
 * is the mean square of that payoff less the self-financing wealth at maturity. Rates are yearly decimals.
 */
export interface BareJob {
  readonly spot: number;
  readonly rate: number;
  readonly drift: number;
  readonly volatility: number;
  readonly years: number;
  readonly rebalancesPerYear: number;
  readonly instruments: readonly JobInstrument[];
  readonly capital: number;
  /** The widths of the LSTM layers. */
  readonly units: readonly number[];
  /** Paths in an update. */
  readonly batch: number;
  readonly learningRate: number;
}

export interface Job extends BareJob {
  readonly features: readonly JobFeature[];
}

/**
 * For each LSTM layer a row-major matrix `[units + inputs, 4 × units]` on the last output followed by the inputs, with
 * columns for the input gate, forget gate, candidate and output gate, and then its bias. Last come the dense matrix
 * `[units, instruments]` and its bias. A gradient has the same layout.
 */
export type Weights = readonly number[];

/**
 * A network that corrects a baseline, as the kernel's `RolloutPlan` describes it, with no costs or limits. `file` holds
 * blocks of its inputs in float32, one after another. The first row of the last date turns wealth into the error, and
 * the loss is the mean square of that.
 */
export interface Lesson {
  readonly file: string;
  readonly periods: number;
  readonly features: number;
  readonly instruments: number;
  /** The widths of the LSTM layers. */
  readonly units: readonly number[];
  readonly capital: number;
  readonly weights: Weights;
}

/** The rate has a linear warm-up over the first 2% of the updates, and then a cosine decay to 0. */
export interface Budget {
  readonly updates: number;
  readonly batch: number;
  readonly learningRate: number;
}

/** Each operation's arguments, and its reply. */
export interface Operations {
  /** Ours only, and needs no `setup`. `flops` counts the floating-point operations of one update's matrix products. */
  describe: {
    request: { job: BareJob };
    reply: { features: readonly JobFeature[]; weights: Weights; flops: number };
  };
  /** Builds and compiles, and makes a first update. The operations below work on the latest job that was set up. */
  setup: { request: { job: Job; weights: Weights }; reply: { seconds: number } };
  /**
   * The loss and gradient of one batch. Ours all simulate the same paths and reply with their `prices`,
   * `[date * batch + path]` for steps + 1 dates. A peer is handed those.
   */
  check: {
    request: { weights: Weights; prices?: readonly number[] };
    reply: { loss: number; gradient: Weights; prices?: readonly number[] };
  };
  /** Whole updates: fresh paths, features, forward, backward, and Adam with betas 0.9 and 0.99. */
  update: { request: { count: number }; reply: { seconds: number } };
  /** Scores the current weights: forward only, in blocks, simulation included. `paths` is a multiple of the batch. */
  evaluate: { request: { paths: number }; reply: { seconds: number; rmse: number } };
  /** The most resident memory that the process has had (VmHWM). */
  memory: { request: object; reply: { peakBytes: number } };
  /** `native` only: the multiply-add peak of two cores, in floating-point operations a second. */
  peak: { request: object; reply: { flops: number } };

  /** The referee takes up the untrained network that the command has left in `out`, and writes its lesson. */
  prepare: { request: { out: string; testPaths: number; peerPaths: number; file: string }; reply: Lesson };
  /** The referee and `jax-correction`: the loss and gradient on the lesson's first batch. */
  probe: { request: { lesson: Lesson; weights: Weights; batch: number }; reply: { loss: number; gradient: Weights } };
  /** `jax-correction` trains from the lesson's weights, with a fresh Adam. */
  learn: { request: { lesson: Lesson } & Budget; reply: { weights: Weights; seconds: number } };
  /** The referee trains as the command would, or solves another policy, and scores it. `seconds` is for the training. */
  rehearse: { request: { policy?: { type: string }; train: object }; reply: { rmse: number; seconds: number } };
  /** The referee scores a peer's weights, or the policy that the command has left in `out`. */
  judge: { request: { weights: Weights } | { out: string }; reply: { rmse: number } };
}

export type Operation = keyof Operations;
export type Request<Op extends Operation = Operation> = {
  [Each in Op]: { op: Each } & Operations[Each]['request'];
}[Op];
export type Reply<Op extends Operation = Operation> = Operations[Op]['reply'];
