import type { Grid } from './grid.js';
import type { ImpliedStates } from './history.js';
import { InputError } from './input-error.js';
import type { Random } from './random.js';
import type { RandomCurve } from './rates.js';

/** Named quantities, one array for each name. */
export type Series = Readonly<Record<string, Float64Array>>;

/** A block of paths. Every array holds `(grid.steps + 1) × count` values, laid out `[date * count + path]`. */
export interface Paths {
  readonly grid: Grid;
  readonly count: number;
  /** One array for each asset, in money. The first asset is the underlying. */
  readonly prices: readonly Float64Array[];
  /** One array for each of the market's `states`. */
  readonly states: Series;
  /** Where rates are random: today's value of 1 on each date, which is 1 over the cash account. 1 on date 0. */
  readonly deflators?: Float64Array;
}

/** Nodes and probabilities for the underlying's log-return over one step. The weights sum to 1. */
export interface Quadrature {
  readonly logReturns: Float64Array;
  readonly weights: Float64Array;
}

/** How prices move under one probability measure. */
export interface Dynamics {
  /** Fills every price and state, date 0 included. The arrays are reused, so they hold old values on entry. */
  simulate(paths: Paths, random: Random): void;
  /**
   * `simulate` with the price's Brownian motion given, so that an economy can correlate it with others. `shocks` are
   * laid out like the prices: on each date after 0, its standard normal increment over the step that ends there.
   */
  drive?(paths: Paths, shocks: Float64Array, random: Random): void;
  /**
   * Nodes for a step of `years`, fine enough for a payoff with a kink. To offer them is to promise that returns are
   * independent and identically distributed, and that `simulate` is exact on any grid.
   */
  quadrature?(years: number): Quadrature;
}

/** A European option on the underlying, seen from one date of one path. */
export interface OptionRequest {
  readonly right: 'call' | 'put';
  readonly strike: number;
  /** Years left to expiry; may be 0. */
  readonly years: number;
  /** Years from today to the date of the quote. */
  readonly time: number;
  readonly spot: number;
  /** The market's states on that date. */
  readonly state: Readonly<Record<string, number>>;
  /** The index of the asset whose price is `spot`; 0 when left out. */
  readonly asset?: number;
}

export interface OptionQuote {
  /** In money on the date of the quote. */
  readonly price: number;
  /** The slope of the price in the spot. */
  readonly delta: number;
}

/** What the options on all the paths of one date have in common. */
export interface SharedTerms extends Pick<OptionRequest, 'right' | 'years' | 'time' | 'asset'> {
  /** Given when every strike is this multiple of its path's price on that date. */
  readonly moneyness?: number;
}

/** Quotes one option on each path, on grid date `date`. `strikes` and the arrays of `into` are indexed by path. */
export type PreparedOption = (
  paths: Paths,
  date: number,
  strikes: Float64Array,
  into: { readonly price: Float64Array; readonly delta: Float64Array },
) => void;

/** The measure under which discounted prices, with their dividends reinvested, are martingales. */
export interface Pricing extends Dynamics {
  option(request: OptionRequest): OptionQuote;
  /**
   * A quicker form of `option` for whole blocks of paths, which instruments use when it is there. It may interpolate,
   * to within 1e-5 of the spot in price and 1e-3 in delta, but no quote may depend on which were asked for before.
   */
  prepare?(terms: SharedTerms): PreparedOption;
  /**
   * Throws an `InputError`, keyed from the instrument's block, when it cannot price options with this life. It must be
   * quick.
   */
  checkOption?(terms: Pick<SharedTerms, 'years' | 'asset'>): void;
  /**
   * For a log-price that is `volatility` times its Brownian motion, plus moves that are independent of it. `optionsAt`
   * gives the options of the same model with another volatility, which makes prices under Gaussian rates exact.
   */
  readonly diffusion?: {
    readonly volatility: number;
    optionsAt(volatility: number): Pick<Pricing, 'option' | 'prepare'>;
  };
  /**
   * For a random volatility: prepares its expected value `years` after `time`, jumps left out, given the states on
   * `time`, which are at index `at`. An economy needs this or `diffusion` for options on an asset correlated with rates.
   */
  meanVolatility?(time: number, years: number): (states: Series, at: number) => number;
}

/** The first and the last day of a span, as `YYYY-MM-DD`. */
export interface DateRange {
  readonly from: string;
  readonly to: string;
}

/** A model of the market. Its own `simulate` and `quadrature` follow the real-world measure. */
export interface Market extends Dynamics {
  /** Today's price of the underlying. */
  readonly spot: number;
  /** The day that it describes, as `YYYY-MM-DD`, where it knows it. */
  readonly date?: string;
  /** The number of assets; 1 when left out. */
  readonly assets?: number;
  /** For each asset: its name in YAML, and today's price. */
  readonly assetNames?: readonly string[];
  readonly spots?: readonly number[];
  /** For each asset, yearly and paid continuously; 0 when left out. Prices leave the dividends out. */
  readonly dividendYields?: readonly number[];
  /** What a hedger can observe beside prices, such as a variance. Each becomes a feature of the policy. */
  readonly states?: readonly string[];
  /** The dates a year that the model needs. The grid is a multiple of it. */
  readonly frequency?: number;
  /** Today's value of 1 paid `time` years from now. */
  discount(time: number): number;
  /** Present when rates are random. The market then fills the paths' `deflators`, and offers no quadrature. */
  readonly curve?: RandomCurve;
  /** Fills the states from the prices alone, each date from that date and earlier ones. Absent when it cannot. */
  observe?(paths: Paths): void;
  /** For a market whose states show in yield curves or implied volatilities, and not in prices alone. */
  readonly implied?: ImpliedStates;
  /** Absent when the model has no pricing measure: then options cannot be traded and claims have no price. */
  readonly pricing?: Pricing;
  /** Whether the real-world measure is the pricing measure, so that no risk earns a premium. */
  readonly riskNeutral?: boolean;
  /** The history that the market draws on. A backtest says when it overlaps. */
  readonly fittedOn?: DateRange;
  /**
   * How many different paths it has for the purposes `validate` and `test`, when it cannot make new ones. No more are
   * then used: path `random.key.block × paths.count + path` of each purpose must be that one of its set.
   */
  readonly mostPaths?: { readonly validate: number; readonly test: number };
  /** Throws an `InputError`, keyed from its own block, when it cannot give prices on this grid. It must be quick. */
  checkGrid?(grid: Grid): void;
  /** Throws an `InputError`, keyed from its own block, when it has no paths for this purpose. It must be quick. */
  checkPurpose?(purpose: 'train' | 'validate'): void;
}

/** Throws an `InputError`, keyed from the top of the pipeline, when the run's market has no paths for a purpose. */
export function demandPaths(market: Market, ...purposes: ('train' | 'validate')[]): void {
  try {
    for (const purpose of purposes) market.checkPurpose?.(purpose);
  } catch (error) {
    throw InputError.is(error) ? new InputError(error.message, { key: ['market', ...error.key] }) : error;
  }
}

export function allocateSeries(names: readonly string[], length: number): Series {
  return Object.fromEntries(names.map((name) => [name, new Float64Array(length)]));
}

/** Room for `count` paths of a market. */
export function allocatePaths(market: Pick<Market, 'assets' | 'states' | 'curve'>, grid: Grid, count: number): Paths {
  const length = (grid.steps + 1) * count;
  const prices = Array.from({ length: market.assets ?? 1 }, () => new Float64Array(length));
  const deflators = market.curve && { deflators: new Float64Array(length) };
  return { grid, count, prices, states: allocateSeries(market.states ?? [], length), ...deflators };
}

/** Today's value of 1 on each date of a grid, by today's curve. */
export function discountFactors(market: Pick<Market, 'discount'>, { steps, stepsPerYear }: Grid): Float64Array {
  return Float64Array.from({ length: steps + 1 }, (_, date) => market.discount(date / stepsPerYear));
}
