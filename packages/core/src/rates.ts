import type { DiscountCurve } from './history.js';
import type { Market, Paths, Series } from './market.js';
import type { Random } from './random.js';

/** Today's yield curve. Times are in years from today. */
export interface YieldCurve {
  /** Today's value of 1 paid at `time`. */
  discount(time: number): number;
  /** The instantaneous forward rate just after `time`, compounded continuously. */
  forward(time: number): number;
}

/** An `amount` that is certain to be paid `years` after the date on which it is valued. */
export interface Payment {
  readonly years: number;
  readonly amount: number;
}

/** Fills `into` with a price for each path, from the states that start at `from`, which is `date * count`. */
export type BondPrices = (states: Series, from: number, into: Float64Array) => void;

/** The yield curve of a market whose rates are random. */
export interface RandomCurve {
  /** Prepares the prices of these payments on the date `time` years from today, in money on that date. */
  bond(time: number, payments: readonly Payment[]): BondPrices;
}

/** How rates move under one probability measure. */
export interface RateDynamics {
  /**
   * Fills the model's states and the deflators, date 0 included. `shocks` are laid out like them: on each date after 0,
   * the standard normal increment of the model's first Brownian motion over the step that ends there. All else is
   * drawn from `random`.
   */
  simulate(
    paths: Pick<Required<Paths>, 'grid' | 'count' | 'states' | 'deflators'>,
    shocks: Float64Array,
    random: Random,
  ): void;
}

/** A model of interest rates that starts from today's curve. Its own `simulate` follows the real-world measure. */
export interface Rates extends RateDynamics, RandomCurve {
  /** What a hedger observes, the short rate first, as `rate`. Each becomes a feature of the policy. */
  readonly states: readonly string[];
  /** The dates a year that the model needs. The grid is a multiple of it. */
  readonly frequency?: number;
  /** The measure under which the deflators reprice today's curve. */
  readonly pricing: RateDynamics;
  /**
   * For a Gaussian model, and needed to trade options under it. Over the `years` from `time`, take the logarithm of the
   * cash account's growth: this is its variance, and its covariance with the first Brownian motion's increment.
   */
  cashRisk?(time: number, years: number): { readonly variance: number; readonly covariance: number };
  /**
   * Needed to replay a history of curves: the states `time` years from today at which the model's curve is closest to
   * the real `curve` of that day. Where it cannot match all of it, it matches the zero rate of `tenor` years.
   */
  observe?(time: number, curve: DiscountCurve, tenor: number): Readonly<Record<string, number>>;
}

/** Prices certain payments in any market: on each path's own curve where rates are random, and otherwise on today's. */
export function bondPrices(
  market: Pick<Market, 'discount' | 'curve'>,
  time: number,
  payments: readonly Payment[],
): BondPrices {
  if (market.curve) return market.curve.bond(time, payments);
  const today = payments.reduce((sum, { years, amount }) => sum + amount * market.discount(time + years), 0);
  const price = today / market.discount(time);
  return (_states, _from, into) => void into.fill(price);
}
