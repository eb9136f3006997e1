import { InputError } from './input-error.js';
import type { Market, Paths } from './market.js';

/** The life in years of the options behind a history of implied volatility, as for the VIX. */
export const VOLATILITY_TENOR = 30 / 365;

/** One column of a file, with a value on each of its dates. */
export interface DatedSeries {
  readonly file: string;
  readonly column: string;
  /** As `YYYY-MM-DD`, oldest first, none twice. */
  readonly dates: readonly string[];
  readonly values: Float64Array;
}

/** The yield curve of one day. */
export interface DiscountCurve {
  /** That day's value of 1 paid `years` later. */
  discount(years: number): number;
}

/** What was quoted on each date of a block of paths. A market asks only for what it says that it needs. */
export interface PastQuotes {
  curve(date: number, path: number): DiscountCurve;
  /** The tenor in years whose zero rate matters most to the claim on that date. */
  rateTenor(date: number): number;
  /** The asset's 30-day implied volatility, as a decimal. */
  volatility(asset: number, date: number, path: number): number;
}

/** How a market works out its states from a history that has more than prices. */
export interface ImpliedStates {
  readonly needsCurves: boolean;
  /** The indices of the assets whose volatility it needs. Their options then follow it through the states. */
  readonly needsVolatilities: readonly number[];
  /** Fills every state, each date from the prices and quotes of that date and earlier ones. */
  observe(paths: Paths, quotes: PastQuotes): void;
}

/** What a history gives. `assets` counts those with prices, and `volatilities` has the indices of those with one. */
export interface HistoryContents {
  readonly assets?: number;
  readonly curves?: boolean;
  readonly volatilities?: readonly number[];
}

/** Throws an `InputError` unless a history tells all that the market has. By default it is one column of prices. */
export function demandObservable(market: Market, given: HistoryContents = {}): void {
  const { assets = 1, curves = false, volatilities = [] } = given;
  const { implied, assetNames } = market;
  if ((market.assets ?? 1) > assets) {
    throw new InputError(`the market has several assets, and a price history gives ${assets > 1 ? assets : 'one'}`);
  }
  if (market.curve && !curves) {
    const cause = 'the market has random interest rates, and a price history does not show how they moved';
    throw new InputError(`${cause}; give a history of curves, or train in an economy without \`rates\``);
  }
  if (!implied) {
    if (!market.curve && (market.observe || !market.states?.length)) return;
    throw new InputError(
      `the market cannot work out its ${market.states?.join(' and ') ?? 'rates'} from a history, so its policies ` +
        'cannot run on one; train in one that can, such as gjr-garch or regime-switching',
    );
  }
  const missing = implied.needsVolatilities.find((asset) => !volatilities.includes(asset));
  if (missing === undefined) return;
  const whose = assets > 1 && assetNames ? `the variance of ${assetNames[missing]}` : 'its variance';
  throw new InputError(
    `the market cannot work out ${whose} from prices; give a history of its 30-day implied volatility, or train in ` +
      'a market that needs none, such as gjr-garch or regime-switching',
  );
}
