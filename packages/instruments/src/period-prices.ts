import { bondPrices, type BondPrices, type Contexts, type Paths, type Payment } from '@longhedge/core';

/** The face value of a bond, and the notional of a swap. */
export const FACE = 100;

/** Fills `into` with a price for each path on a trading date. */
export type PeriodPrices = (paths: Paths, date: number, into: Float64Array) => void;

/** Prices, on any trading date, the payments that `paymentsOn` gives for it. Each date is prepared once. */
export function periodPrices(
  { market, schedule }: Contexts['instrument'],
  paymentsOn: (date: number) => readonly Payment[],
): PeriodPrices {
  const prepared: BondPrices[] = [];
  return ({ states, count }, date, into) => {
    prepared[date] ??= bondPrices(market, date / schedule.rebalancesPerYear, paymentsOn(date));
    prepared[date](states, date * schedule.stride * count, into);
  };
}

/** One period's part of an array of quotes. */
export const rowOf = (values: Float64Array, period: number, count: number): Float64Array =>
  values.subarray(period * count, (period + 1) * count);
