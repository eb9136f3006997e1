import type { DateRange } from './market.js';

/** Amounts are in money: prices and capital today, hedging errors at maturity. A positive error is a loss. */

export interface PriceResult {
  /** The claim's risk-neutral price, by Monte Carlo on `paths` paths. */
  readonly claim: number;
  readonly standardError: number;
  readonly paths: number;
  /** For a claim with parts: the value of all that is paid, and of all income. `claim` is their difference. */
  readonly benefits?: number;
  readonly fees?: number;
  /** The value of each part, income too as a positive amount. */
  readonly parts?: Readonly<Record<string, number>>;
  /** The lowest yearly fee at which the claim is worth 0. Absent when it takes no fee, or no fee would pay for it. */
  readonly fairFee?: number;
  /** For an index-linked claim: the cap at which its credits, less its fees, cost the interest on its account. */
  readonly fairCap?: number;
  /** Of those of the five above that are present. */
  readonly standardErrors?: Pick<PriceResult, 'benefits' | 'fees' | 'parts' | 'fairFee' | 'fairCap'>;
  /** Today's quotes, in the order of `hedge.instruments`. */
  readonly instruments: readonly { readonly label: string; readonly price: number; readonly delta: number }[];
}

/** Risk-neutral values of some contracts together. `value` is `benefits` less `fees`, and has the `standardError`. */
export type ValueTotals = Readonly<Record<'contracts' | 'benefits' | 'fees' | 'value' | 'standardError', number>>;

export interface ValueResult extends ValueTotals {
  readonly paths: number;
  /** In the order of their names. */
  readonly products: readonly (ValueTotals & { readonly product: string })[];
  /** The name of the table with a row for each contract, in the run's folder. */
  readonly files: { readonly contracts: string };
}

/** One validation. Both figures are means of the run's loss. */
export interface CurvePoint {
  readonly update: number;
  /** Over the batches since the point before. */
  readonly training: number;
  readonly validation: number;
}

/** One round of a training that chooses its own budget. */
export interface TrainingRound {
  readonly updates: number;
  readonly batch: number;
  /** How far it moved the risk on the validation paths, as a share of that risk. */
  readonly change: number;
}

export interface TrainResult {
  /** 0 for a baseline, which is solved. */
  readonly updates: number;
  readonly seconds: number;
  /** The update whose weights were kept, and their mean loss on the validation paths. Networks only. */
  readonly bestUpdate?: number;
  readonly validationLoss?: number;
  readonly curve?: readonly CurvePoint[];
  /** For a network that starts from a baseline: its type, and the mean loss of it and of no hedge on the validation paths. */
  readonly baseline?: { readonly type: string; readonly validationLoss: number; readonly unhedgedLoss: number };
  /**
   * For a training that chose its own budget. It stopped as `converged` when its last round's change was within the
   * tolerance and it clearly beat any baseline, or else at the `limit` of its effort.
   */
  readonly budget?: {
    readonly stopped: 'converged' | 'limit';
    readonly tolerance: number;
    readonly rounds: readonly TrainingRound[];
  };
  /** For a network that started from a stored policy: the inputs that it gained, and those that it lost. */
  readonly from?: { readonly added: readonly string[]; readonly dropped: readonly string[] };
  /** Which of the three had the lowest, and is now the run's policy. */
  readonly kept?: 'network' | 'baseline' | 'unhedged';
  /**
   * When the claim's approximation stood in for it: how far a path's cash flows, in money today, then lie above the
   * claim's own on average and in root mean square, beside the standard deviation of the claim's own.
   */
  readonly approximation?: Readonly<Record<'paths' | 'mean' | 'rmse' | 'claimDeviation', number>>;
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

/** The result with the hedge, and that of the same capital left in cash. Each is keyed by level, such as `"0.7"`. */
type HedgedAndUnhedged = Readonly<Record<'hedged' | 'unhedged', Readonly<Record<string, number>>>>;

export interface ActuarialView {
  /** Means over the paths of what falls in each year from today, in money on the dates of payment. */
  readonly years: readonly {
    /** Year 1 runs from today up to and including the day a year on. */
    readonly year: number;
    /** What the claim pays less what it brings in, with its standard error. */
    readonly net: number;
    readonly standardError: number;
    /** Each part of the claim, signed as in `net`: income is negative. */
    readonly parts: Readonly<Record<string, number>>;
    /** What the positions earn after financing and before costs, in the periods that end in the year. */
    readonly hedgeGains: number;
  }[];
  /** The mean of the worst 30% and 2% of the hedging errors. These are not statutory reserves. */
  readonly cte: HedgedAndUnhedged;
  readonly standardErrors: { readonly cte: HedgedAndUnhedged };
  /** Today's price of 1 at maturity. Unless rates are random, it turns money at maturity into money today. */
  readonly discount: number;
}

/** A baseline on the paths and with the capital of the run's own policy. */
export interface BaselineFigures extends RiskFigures {
  readonly worst: number;
  /** The mean of the run's own loss. */
  readonly penalty: number;
  readonly standardErrors: RiskFigures & { readonly penalty: number };
  /** The policy's figures less these, with the standard errors of the paired differences. Below 0 the policy is better. */
  readonly difference: Omit<Comparison, 'step' | 'run' | 'against'>;
}

/** How well the hedge's gains, after costs, follow the changes in the liability with the claim's cash flows. */
export interface Effectiveness {
  /** 1 less the variance of the surplus's change over that without a hedge. */
  readonly varianceRemoved: number;
  /** The slope of the gains on the liability's change, across paths: 1 offsets it, and below 0 adds to it. */
  readonly offset: number;
}

/** Risk before maturity. The surplus is the portfolio less the liability, in money today, on each trading date. */
export interface PathRisk {
  /** The type of the baseline that values the liability, in the run's own market. */
  readonly liability: string;
  /** The mean of the worst 30% and 2% of each path's greatest deficiency, which is the surplus's lowest value negated. */
  readonly deficiency: HedgedAndUnhedged;
  readonly standardErrors: { readonly deficiency: HedgedAndUnhedged };
  /** Over all periods, and for each in which the liability moves. `time` is the period's end, in years. */
  readonly effectiveness?: Effectiveness & {
    readonly byPeriod: readonly (Effectiveness & { readonly time: number })[];
  };
}

/** What a hedge amounts to on average, asset by asset and in rates. */
export interface Exposures {
  /** By name: Σ position × delta, in units of that asset. */
  readonly assets: Readonly<Record<string, number>>;
  /** What the hedge gains when all zero rates rise by a basis point, in money on that date. */
  readonly rates: number;
}

export interface EvaluateResult extends RiskFigures {
  /** Present when the run warns that the hedge is a bet on the market. */
  readonly bet?: true;
  readonly paths: number;
  readonly skew: number;
  /** The largest error of any path. */
  readonly worst: number;
  /** Σ position × delta, averaged over paths and periods: the units of the claim's asset that the hedge amounts to. */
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
  readonly actuarial?: ActuarialView;
  /** By the type of each. */
  readonly baselines?: Readonly<Record<string, BaselineFigures>>;
  readonly alongPath?: PathRisk;
  /** In an economy: the figures of the errors in money today, each path's deflated by its own cash account. */
  readonly today?: RiskFigures & { readonly worst: number; readonly standardErrors: RiskFigures };
  /** In an economy: the means over paths and periods, and over paths on each trading date. `time` is in years. */
  readonly exposures?: Exposures & { readonly byDate: readonly (Exposures & { readonly time: number })[] };
  /** The CSV files that were asked for, by name within the run's folder. */
  readonly files?: { readonly errors?: string; readonly positions?: string };
}

/** How a hedge met the liability's changes ΔL with its gains G over some months. */
export interface MonthsEffectiveness {
  readonly months: number;
  /** The sums of ΔL and of G. */
  readonly liabilityChange: number;
  readonly hedgeGain: number;
  /** Σ sign(ΔL) G / Σ |ΔL|, the share of the changes that the hedge offset. Above 1 it overshot. */
  readonly offset: number;
  /** 1 − Σ (ΔL − G)² / Σ ΔL², which counts overshooting against the hedge too. */
  readonly varianceRemoved: number;
}

/**
 * Hedge effectiveness on a history. A month's ΔL holds what the claim paid, and G the costs of trading. Both are net of
 * interest, and means over the windows in force. Months in which the liability stood still are left out.
 */
export interface BacktestEffectiveness {
  /** `month` is `YYYY-MM`. */
  readonly byMonth: readonly (Pick<MonthsEffectiveness, 'liabilityChange' | 'hedgeGain' | 'offset'> & {
    readonly month: string;
    readonly windows: number;
  })[];
  readonly all: MonthsEffectiveness;
  /** Each crisis that the history has a month of, and the months outside them, if there are both. */
  readonly crises: readonly (MonthsEffectiveness & {
    readonly name: string;
    readonly from: string;
    readonly to: string;
  })[];
  readonly calm?: MonthsEffectiveness;
}

/** One hedge over the windows of a history. Each window's prices are scaled to start at the market's spot. */
export interface BacktestFigures extends Pick<RiskFigures, 'mean' | 'rmse' | 'semiRmse'> {
  readonly worst: number;
  /** One for each of `starts`. */
  readonly errors: readonly number[];
  /** Each trading date of the worst window, then its maturity. `wealth` is before trading and after the claim's flows. */
  readonly worstWindow: readonly {
    readonly date: string;
    readonly price: number;
    readonly wealth: number;
    readonly exposure: number;
  }[];
  /** Where the hedge trades at least monthly, and a baseline can value the liability. */
  readonly effectiveness?: BacktestEffectiveness;
}

/** The figures are those of the run's own policy. They have no standard errors, because the windows overlap. */
export interface BacktestResult extends BacktestFigures {
  readonly data: DateRange & { readonly file: string; readonly column: string };
  readonly windows: number;
  /** The most of them that can be chosen so that none overlaps another. */
  readonly independentWindows: number;
  /** Those left out because the history has no price near one of their dates. */
  readonly skippedWindows: number;
  /** The history that the market was fitted to, where that is known, and the windows that overlap it. */
  readonly fittedOn?: DateRange;
  readonly windowsSeenByFit?: number;
  /** Whether some instrument is priced by the model, for want of a history of its own. */
  readonly modelPrices: boolean;
  /** The files that gave more than the first asset's prices. */
  readonly sources?: readonly {
    readonly kind: 'prices' | 'dividends' | 'volatility' | 'curves';
    readonly file: string;
    readonly column?: string;
    readonly asset?: string;
  }[];
  /** The type of the baseline that valued the liability for the effectiveness. */
  readonly liability?: string;
  readonly starts: readonly string[];
  /** By the type of each baseline, with the run's instruments and capital. */
  readonly baselines: Readonly<Record<string, BacktestFigures>>;
}

export interface EqualRiskResult {
  /** The price at which the seller and the buyer, each hedging, have the same mean loss. */
  readonly price: number;
  /** From the test paths alone: it does not hold the noise of training. */
  readonly standardError: number;
  /** That mean loss. */
  readonly risk: number;
  readonly paths: number;
  /** The price after each round of training. The last is `price`. */
  readonly rounds: readonly number[];
  /** Under a monetary loss: the prices at which each side is as well off as when it trades without the claim. */
  readonly indifference?: Readonly<
    Record<'seller' | 'buyer', { readonly price: number; readonly standardError: number }>
  >;
}

/** What a step returned, with the `type` of the step. */
export type StepResult = { readonly type: string } & Readonly<Record<string, unknown>>;

/** What a run was made with. Digests are SHA-256, in hexadecimal. */
export interface Provenance {
  /** Of longhedge. */
  readonly version: string;
  /** The digest of the run's `settings`, as canonical JSON. */
  readonly settings: string;
  /** Each file that the run read, named as in the pipeline, with the digest of its bytes. */
  readonly files: readonly { readonly name: string; readonly digest: string }[];
  /** Each plug-in that it used and that is not built in. The digest covers the local files that it imports too. */
  readonly plugins: readonly { readonly name: string; readonly digest: string }[];
}

export interface RunResult {
  /** Also the name of the run's folder. */
  readonly id: string;
  /** The variant taken on each axis of the matrix. */
  readonly labels: Readonly<Record<string, string>>;
  readonly status: 'done' | 'failed';
  /** Present on a run that `only` left as it was, though the pipeline's settings, files or code have changed for it. */
  readonly outdated?: true;
  /** Why it failed. */
  readonly error?: string;
  readonly engine: 'native' | 'wasm' | 'tfjs';
  /** On `tfjs` only. */
  readonly backend?: 'node' | 'wasm';
  /** Absent when the run failed before it was known, or no step needed it. */
  readonly capital?: number;
  readonly warnings?: readonly string[];
  /** The run's pipeline with every default filled in. */
  readonly settings: Readonly<Record<string, unknown>>;
  readonly provenance?: Provenance;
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
