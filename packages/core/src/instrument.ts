import type { ContractTerms } from './holdings.js';
import type { Market, Paths } from './market.js';

/** One unit of the contract held in each period, laid out `[period * count + path]`. Prices are not discounted. */
export interface Quotes {
  /** The price at the start of the period (the paper's S^(b)). */
  readonly begin: Float64Array;
  /** The price or payoff of the same contract at the end of the period (the paper's S^(e)). */
  readonly end: Float64Array;
  /**
   * The slope of `begin` in the price of the instrument's asset. A `margined` one is paid at the end of the period, so its
   * slope is discounted from then. Absent when the caller has no use for it.
   */
  readonly delta?: Float64Array;
  /** Likewise its slope in a parallel rise of that date's zero rates, by 1 and not by a basis point. 0 unless written. */
  readonly rho?: Float64Array;
}

/** One period of an instrument, for an underlying that starts the period at 1. */
export interface ReducedQuote {
  readonly begin: number;
  readonly delta: number;
  /** The value at the end of the period, when the underlying has gone from 1 to `growth`. */
  end(growth: number): number;
}

/** What the hedger trades. It is created for one market and one schedule. */
export interface Instrument {
  /** A short name for tables, such as `call 1.1`. */
  readonly label: string;
  /** What a file of holdings may call it beside its label, and the units in one contract, which are 1 when left out. */
  readonly symbol?: string;
  readonly multiplier?: number;
  /** For an option. */
  readonly right?: 'call' | 'put';
  /** The index of the asset that its delta belongs to; 0 when left out. */
  readonly asset?: number;
  /** The money that one unit stands for today, by which a network scales its positions. Its asset's spot when left out. */
  readonly size?: number;
  /** The value of one unit for its `cost` and the turnover, where that is not its price, as for a swap. */
  readonly notional?: number;
  /** Whether it takes no cash, as a future: the change in its price is paid at the end of each period. */
  readonly margined?: boolean;
  /** Whether it is no option, though it `expires`. The paper's features then leave its price out. */
  readonly linear?: boolean;
  /** The share of the value traded that a trade costs; 0 when left out. */
  readonly cost?: number;
  /** The least and the most units that may be held. */
  readonly limits?: readonly [number, number];
  /** Whether the contract settles at the end of `period`, at no cost, so that the next period opens a new one. */
  expires(period: number): boolean;
  quote(paths: Paths, into: Quotes): void;
  /** The contract held in `period` on one path, for the user to trade. `expiry` is a grid date, and may lie past the last. */
  contract?(paths: Paths, period: number, path: number): { readonly strike?: number; readonly expiry?: number };
  /**
   * Prices one unit of a contract today in `market`, which may be a shocked one, with the market's `state` of today. It
   * fills in the terms that were left out. Greeks of the hedge, and trades from real holdings, need it.
   */
  mark?(
    terms: ContractTerms,
    market: Market,
    state: Readonly<Record<string, number>>,
  ): ContractTerms & { readonly price: number };
  /** Offered when a period's prices are proportional to the underlying's and depend only on that period's return. */
  reduced?(period: number): ReducedQuote;
}
