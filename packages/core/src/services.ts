import type { ClaimPaths } from './claim.js';
import type { Quotes } from './instrument.js';
import type { Paths } from './market.js';
import type { Problem } from './problem.js';
import type { BacktestResult, EqualRiskResult, EvaluateResult, PriceResult, TrainResult } from './results.js';
import type { Revaluation } from './revaluation.js';
import type { BacktestRequest, EqualRiskRequest, EvaluateRequest, Stress, TrainRequest } from './step.js';

/** One block of paths, with all that does not depend on the policy. */
export interface Scenario {
  readonly paths: Paths;
  readonly claim: ClaimPaths;
  /** In the order of the instruments, with deltas. */
  readonly quotes: readonly Quotes[];
  /** Today's value of 1 on each date of each path, laid out like the prices. */
  readonly deflators: Float64Array;
}

/** A policy that is ready to trade, and the money that it starts with. Only the engine looks inside `strategy`. */
export interface Hedge {
  readonly capital: number;
  readonly strategy: unknown;
}

export interface LedgerRequest extends Stress {
  /** Test paths. A market with a fixed set gives no more than it has. */
  readonly paths: number;
  /** Whether to keep the portfolio of every date too. The limit is 50,000,000 values. */
  readonly portfolio?: boolean;
}

export interface LedgerOutcome {
  /** For each path: what is owed less what is held, in money at maturity. */
  readonly errors: Float64Array;
  /** For each path: today's value of 1 at maturity. */
  readonly deflators: Float64Array;
  /**
   * `[date * errors.length + path]`, on each trading date and then at maturity: the portfolio's value after the claim's
   * cash flows, in money on that date. It is taken before a date's trades, and at maturity after the closing ones.
   */
  readonly portfolio?: Float64Array;
}

/**
 * What a step or a service can name under `inject`. Each is made once for a run, when it is first needed. A plug-in of
 * the kind `service` adds another, or takes the place of one.
 */
export interface Services {
  readonly scenarios: {
    /** The run's own blocks, with their defaults, from which to make a stress: `{ ...blocks().market, volatility }`. */
    blocks(): Required<Stress>;
    /** The run's market, claim, instruments and schedule under a stress. */
    problem(stress?: Stress): Problem;
    /** The block of real-world test paths with this number, from 0: those that `evaluation` and `ledger` use. */
    sample(block: number, stress?: Stress): Scenario;
  };
  readonly valuation: {
    price(request: { readonly paths?: number; readonly fairFee?: boolean }): Promise<PriceResult>;
    /** The claim's risk-neutral value, in money today. */
    value(): Promise<number>;
    /** Trains hedges of its own, and leaves the run's policy and capital as they are. */
    equalRiskPrice(request: EqualRiskRequest): Promise<EqualRiskResult>;
  };
  readonly training: {
    /** Trains the run's network, or solves its baseline. Later steps use the outcome. */
    train(request: TrainRequest): Promise<TrainResult>;
    /** The run's policy as it stands. A baseline is solved on first use. */
    hedge(): Promise<Hedge>;
  };
  /** Follows the run's policy along test paths, and gives each path's outcome. */
  readonly ledger: { follow(request: LedgerRequest): Promise<LedgerOutcome> };
  /** The same paths, as risk figures with standard errors. */
  readonly evaluation: { evaluate(request: EvaluateRequest): Promise<EvaluateResult> };
  readonly histories: { backtest(request: BacktestRequest): Promise<BacktestResult> };
  /** Greeks, shocks and attribution, of the claim and of holdings. */
  readonly revaluation: Revaluation;
  readonly threads: {
    /** Zeros in memory that every thread sees, for tasks to write their results into. */
    share(length: number): Float64Array;
    /** Runs the step's `prepareTasks(input)` on every thread, and shares out the tasks 0 to `tasks − 1` among them. */
    run(tasks: number, input: unknown): Promise<void>;
  };
  readonly shards: {
    /**
     * The results of all the step's `shards`, in their order. Those that a checkpoint holds, or that other processes
     * have computed, are not computed again.
     */
    collect(): Promise<readonly Float64Array[]>;
  };
  readonly files: {
    /** Stores a table, whose first row is its header, as CSV in the run's folder. Resolves to the file's name. */
    writeTable(name: string, rows: Iterable<readonly (string | number)[]>): Promise<string>;
  };
}

/** The services of these names. To give one of your own a type, add it to the interface `Services`. */
export type Injected<Names extends readonly string[]> = {
  readonly [Name in Names[number]]: Name extends keyof Services ? Services[Name] : unknown;
};
