import type { CurveHistory } from './fit.js';
import type { DatedSeries } from './history.js';
import type { Loss } from './loss.js';
import type { Policy } from './policy.js';
import type { Problem } from './problem.js';
import type { BacktestResult, EqualRiskResult, EvaluateResult, PriceResult, TrainResult } from './results.js';

/** A block of a pipeline: the `type` of a plug-in and its parameters. */
export interface Block {
  readonly type: string;
  readonly [parameter: string]: unknown;
}

/** The parameters of the `train` step, whose schema describes them. */
export type TrainRequest = Readonly<Record<string, unknown>>;

/** Whole blocks that stand in for the run's own. The capital and the trained policy stay as they are. */
export interface Stress {
  /** It reaches the paths, the claim and the instruments. Another spot is a shock after issue, before the first trade. */
  readonly market?: Block;
  /** The same contract under other assumptions, such as lapses and mortality. */
  readonly claim?: Block;
}

export interface EvaluateRequest {
  readonly paths: number;
  readonly levels: readonly number[];
  /** A whole market block to score under, in place of the run's own. */
  readonly market?: Block;
  /** Likewise for the claim; see `Stress`. */
  readonly claim?: Block;
  /** false scores under the pricing measure. */
  readonly riskPremium?: boolean;
  /** Whether to write each path's error, and for how many paths to write the positions. */
  readonly export?: { readonly errors?: boolean; readonly positions?: number };
  /** Whether to add the actuary's view. Left out, it is added for a claim that has parts. */
  readonly actuarial?: boolean;
  /** The types of the baselines to score on the same paths, with the same capital. */
  readonly baselines?: readonly string[];
  /** The type of the baseline whose `target` values the liability, and whether to add the risk along the path. */
  readonly liability?: string;
  readonly alongPath?: boolean;
}

export interface BacktestRequest {
  /** Positive prices on rising dates, as `YYYY-MM-DD`. `file` and `column` say where they came from. */
  readonly history: {
    readonly file: string;
    readonly column: string;
    readonly dates: readonly string[];
    readonly prices: Float64Array;
  };
  /** The dates on which a contract begins. Those too late to mature within the history are left out. */
  readonly starts: readonly string[];
  /** The types of the baselines to run beside the policy. */
  readonly baselines: readonly string[];
  /** The prices of the market's assets after the first, in their order. All series are lined up with `history`. */
  readonly otherAssets?: readonly DatedSeries[];
  /** By asset, as decimals: yearly dividend yields, and 30-day implied volatilities. */
  readonly dividends?: readonly (DatedSeries | undefined)[];
  readonly volatilities?: readonly (DatedSeries | undefined)[];
  readonly curves?: CurveHistory & { readonly file: string };
  /** The tenor in years whose real zero rate sets the state of a model of rates. */
  readonly rateTenor?: number;
  /** The type of the baseline whose `target` values the liability. With it, the results have the effectiveness. */
  readonly liability?: string;
  /** By name: the first and the last month of each crisis, as `YYYY-MM`. */
  readonly crises?: Readonly<Record<string, { readonly from: string; readonly to: string }>>;
}

export interface EqualRiskRequest {
  readonly paths: number;
  /** The most times that both sides are trained. */
  readonly rounds: number;
  readonly train: TrainRequest;
}

/** What a run offers to every step. Each of the five verbs is short for the method of that name of a service. */
export interface StepContext {
  /** The step's key in the pipeline. */
  readonly key: string;
  readonly seed: number;
  readonly problem: Problem;
  /** What the run's `policy` block makes, before any training. */
  readonly policy?: Policy;
  price(request: { readonly paths?: number; readonly fairFee?: boolean }): Promise<PriceResult>;
  /** Trains the run's network, or solves its baseline. Later steps use the outcome. */
  train(request: TrainRequest): Promise<TrainResult>;
  evaluate(request: EvaluateRequest): Promise<EvaluateResult>;
  backtest(request: BacktestRequest): Promise<BacktestResult>;
  /** Trains hedges of its own, and leaves the run's policy and capital as they are. */
  equalRiskPrice(request: EqualRiskRequest): Promise<EqualRiskResult>;
  warn(message: string): void;
}

/** What a step asks of the engine, from which validation works out its memory. */
export interface Workload {
  /** The test paths, and the doubles that are held at once for each. */
  readonly paths?: number;
  readonly doublesPerPath?: number;
  /** The paths whose positions are kept. */
  readonly exportedPaths?: number;
  /** How it trains, and how many such trainings its checkpoint may hold: 1 when left out. */
  readonly training?: TrainRequest;
  readonly trainings?: number;
}

/** One stage of a run. When its schema has a `market`, the runner lays that over the run's market and checks it. */
export interface Step<Context extends StepContext = StepContext> {
  /** `trains`: it gives the run a trained policy. `needs-policy`: a network must have been trained before it. */
  readonly role?: 'trains' | 'needs-policy';
  /** Whether it works on a problem without instruments. A pipeline of such steps alone needs no `hedge`. */
  readonly worksUnhedged?: boolean;
  /** When left out, it is taken to follow the policy on a few paths. */
  readonly workload?: Workload;
  /** Throws an `InputError` when the step cannot run. It must be quick. */
  check?(problem: Problem, policy: Policy, loss: Loss): void;
  /**
   * Says that its `market` and `claim` are no stress but an earlier day, when the term and the accounts were others.
   * It gets the run's problem with those two in place, and throws as `check` does.
   */
  checkEarlierDay?(earlier: Problem, today: Problem): void;
  /** The result goes into `results.json` under the step's key, so it must be plain data with finite numbers. */
  run(context: Context): Promise<object>;
  /**
   * For the service `threads`: gives one thread the function that does a task. `input` is a copy, but for the arrays
   * from `threads.share`. A task must not depend on which thread has it, nor on those before it.
   */
  prepareTasks?(input: unknown, run: Pick<StepContext, 'problem' | 'seed'>): (task: number) => void;
  /**
   * For the service `shards`: work in parts that survive a kill, and that `--jobs` and the queue share out. There may
   * be 1,000, with 10,000,000 numbers in all. A part depends on the problem and the seed alone, and not on the policy.
   */
  readonly shards?: {
    count(problem: Problem): number;
    compute(index: number, context: Context): Promise<Float64Array>;
  };
}
