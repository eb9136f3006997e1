import type { Greeks, GreeksEstimate } from '@longhedge/core';
import type { CurveOptions, PriceOptions, VolatilityOptions } from '@longhedge/data';

export interface OrderOptions extends Omit<PriceOptions, 'from' | 'to'> {
  /** The path of a file of positions and cash. */
  readonly holdings: string;
  /** The path of a file with today's prices, or with a history up to today. Left out, the day is the run's own. */
  readonly prices?: string;
  /** Today's yield curve, or a history of them. */
  readonly curve?: string | (Omit<CurveOptions, 'date'> & { readonly file: string; readonly date?: string });
  /** By asset, or one path for the first: the 30-day implied volatility, for a market with a random variance. */
  readonly volatilities?: string | Readonly<Record<string, string | (VolatilityOptions & { readonly file: string })>>;
  /** Today's in-force file, in the layout of the run's. */
  readonly book?: string;
  /** As `YYYY-MM-DD`: the day on which the claim's terms held, for a run without a date, and the day to trade on. */
  readonly start?: string;
  readonly on?: string;
  /** The account value on `start`, in money, for a claim that is no book. */
  readonly notional?: number;
  /** The type of the policy whose orders stand beside the run's. */
  readonly baseline?: string;
  /** The path of a CSV file to write the orders to. */
  readonly orders?: string;
}

/** A trade in whole contracts. */
export interface Order {
  /** The instrument's label, and the contract's name in the holdings or else the instrument's symbol. */
  readonly instrument: string;
  readonly symbol?: string;
  /** Positive to buy. Times the multiplier, these are units. */
  readonly contracts: number;
  readonly multiplier: number;
  /** An option's strike, or a swap's fixed rate. */
  readonly strike?: number;
  readonly expiry?: string;
  /** The model's price of one unit, and what the trade costs in money. */
  readonly price: number;
  readonly cost: number;
}

/** What one policy would do today. */
export interface Trades {
  /** In the order of `hedge.instruments`, in units of the contract that the policy trades, before rounding. */
  readonly positions: readonly (Readonly<Record<'units' | 'held' | 'trade' | 'price', number>> & {
    readonly instrument: string;
  })[];
  readonly orders: readonly Order[];
  /** The value that the orders trade, what they cost, and the cash and the hedge's Greeks once they are filled. */
  readonly traded: number;
  readonly costs: number;
  readonly cash: number;
  readonly after: Greeks;
}

export interface OrderAdvice extends Trades {
  /** The day that the policy was trained on, and today. */
  readonly start: string;
  readonly on: string;
  /** The policy's last rebalancing date by today, and the number of those before it. */
  readonly date: string;
  readonly period: number;
  /** The holdings' value with the cash, and their Greeks, before trading. */
  readonly wealth: number;
  readonly before: Greeks;
  /** Absent in a market without a pricing measure. */
  readonly liability?: GreeksEstimate;
  /** The part of it that the policy does not know, which the positions hedge by its delta and rho. */
  readonly unseen?: Greeks;
  /** Absent when it cannot serve the run. */
  readonly baseline?: Trades & { readonly type: string };
  /** Whether the holdings lie on the way to the target of today's earlier run, so that it stands. */
  readonly repeated: boolean;
  /** Why to train again now; empty when there is no need. `by` is the day by which to do so in any case. */
  readonly trainAgain: { readonly reasons: readonly string[]; readonly by?: string };
  /** How each file was read. */
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}
