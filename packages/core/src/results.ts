/** Amounts are in money: prices and capital today, hedging errors at maturity. A positive error is a loss. */

export interface PriceResult {
  /** The claim's risk-neutral price, by Monte Carlo on `paths` paths. */
  readonly claim: number;
  readonly standardError: number;
  readonly paths: number;
  /** Today's quotes, in the order of `hedge.instruments`. */
  readonly instruments: readonly { readonly label: string; readonly price: number; readonly delta: number }[];
}

/** One validation. Both figures are means of the run's loss. */
export interface CurvePoint {
  readonly update: number;
  /** Over the batches since the point before. */
  readonly training: number;
  readonly validation: number;
}

export interface TrainResult {
  /** 0 for a baseline, which is solved. */
  readonly updates: number;
  readonly seconds: number;
  /** The update whose weights were kept, and their mean loss on the validation paths. Networks only. */
  readonly bestUpdate?: number;
  readonly validationLoss?: number;
  readonly curve?: readonly CurvePoint[];
}

/** Figures of a sample of hedging errors. `var` and `cvar` are keyed by level, such as `"0.95"`. */
export interface RiskFigures {
  readonly mean: number;
  readonly rmse: number;
  readonly semiRmse: number;
  readonly var: Readonly<Record<string, number>>;
  readonly cvar: Readonly<Record<string, number>>;
}

/** What the report draws. */
export interface EvaluateCharts {
  /** Equal bins over the bulk of the errors, with the share of all paths in each. */
  readonly histogram: readonly { readonly from: number; readonly to: number; readonly share: number }[];
  /** The error that is exceeded with each probability, from one half down to a single path. */
  readonly tail: readonly { readonly probability: number; readonly error: number }[];
  /** The mean equity exposure on each trading date; `time` is in years. */
  readonly exposure: readonly { readonly time: number; readonly exposure: number }[];
  /** Means over the paths in bins of moneyness, on the trading date half-way through the term. */
  readonly positions: {
    readonly time: number;
    /** Moneyness is the price over this: the claim's first `level` state, or `spot` when it has none. */
    readonly against: string;
    readonly instruments: readonly string[];
    readonly bins: readonly {
      readonly moneyness: number;
      readonly paths: number;
      readonly exposure: number;
      readonly units: readonly number[];
    }[];
  };
}

export interface EvaluateResult extends RiskFigures {
  readonly paths: number;
  readonly skew: number;
  /** The largest error of any path. */
  readonly worst: number;
  /** Σ position × delta, averaged over paths and periods: the units of the underlying that the hedge amounts to. */
  readonly exposure: number;
  /** The mean of a path's trading costs, accrued to maturity: the part of `mean` that they make up. */
  readonly costs: number;
  /** The mean of the value that a path trades, in money on the dates of its trades. Settlement is no trade. */
  readonly turnover: number;
  /** The share of trading dates on which some instrument is held at one of its limits. */
  readonly atLimit: number;
  /** The mean of the run's own loss. */
  readonly penalty: number;
  readonly standardErrors: RiskFigures &
    Readonly<Record<'skew' | 'exposure' | 'costs' | 'turnover' | 'atLimit' | 'penalty', number>>;
  readonly charts: EvaluateCharts;
  /** The CSV files that were asked for, by name within the run's folder. */
  readonly files?: { readonly errors?: string; readonly positions?: string };
}

/** What a step returned, with the `type` of the step. */
export type StepResult = { readonly type: string } & Readonly<Record<string, unknown>>;

export interface RunResult {
  /** Also the name of the run's folder. */
  readonly id: string;
  /** The variant taken on each axis of the matrix. */
  readonly labels: Readonly<Record<string, string>>;
  readonly status: 'done' | 'failed';
  /** Why it failed. */
  readonly error?: string;
  readonly engine: 'native' | 'tfjs';
  /** On `tfjs` only. */
  readonly backend?: 'node' | 'wasm';
  /** Absent when the run failed before it was known, or no step needed it. */
  readonly capital?: number;
  readonly warnings?: readonly string[];
  /** The run's pipeline with every default filled in. */
  readonly settings: Readonly<Record<string, unknown>>;
  /** The finished steps, by their keys. */
  readonly steps: Readonly<Record<string, StepResult>>;
}

/** The figures of `run` less those of `against`, in one step that scored both on the same paths. */
export interface Comparison extends RiskFigures {
  readonly step: string;
  readonly run: string;
  readonly against: string;
  /** Present when both runs have the same loss. */
  readonly penalty?: number;
  /** Of the paired differences. */
  readonly standardErrors: RiskFigures & { readonly penalty?: number };
}

/** The content of `results.json`. */
export interface Results {
  readonly version: 1;
  readonly name: string;
  readonly runs: readonly RunResult[];
  readonly comparisons: readonly Comparison[];
}
