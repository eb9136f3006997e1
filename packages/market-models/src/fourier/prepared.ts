import type { OptionQuote, OptionRequest, Pricing, Series } from '@longhedge/core';
import { varianceCoordinate, type SmileTable } from './smile-table.js';
import type { Smile } from './smile.js';

export type Prepare = NonNullable<Pricing['prepare']>;
export type Terms = Parameters<Prepare>[0];
export type Prepared = ReturnType<Prepare>;

export const signOf = ({ right }: Pick<Terms, 'right'>): number => (right === 'call' ? 1 : -1);

/** One quote in money. */
export function quoteFrom(smile: Smile, rate: number, request: OptionRequest): OptionQuote {
  const { strike, spot, years } = request;
  const { price, delta } = smile(Math.log(strike / spot) - rate * years, signOf(request));
  return { price: price * spot, delta };
}

/** The prepared form of a quote for a spot of 1, given the strike over the forward and the path's index in `states`. */
export function eachPath(
  rate: number,
  { years }: Terms,
  quoter: (states: Series) => (strike: number, at: number) => OptionQuote,
): Prepared {
  const discount = Math.exp(-rate * years);
  return ({ count, prices, states }, date, strikes, { price, delta }) => {
    const quoteAt = quoter(states);
    const spots = prices[0];
    for (let path = 0, at = date * count; path < count; path++, at++) {
      const quote = quoteAt((discount * strikes[path]) / spots[at], at);
      price[path] = quote.price * spots[at];
      delta[path] = quote.delta;
    }
  };
}

/** The prepared form in a market whose prices depend on the state `variance` alone. */
export function byVariance(rate: number, terms: Terms, table: SmileTable): Prepared {
  const sign = signOf(terms);
  if (terms.moneyness === undefined) {
    return eachPath(
      rate,
      terms,
      ({ variance }) =>
        (strike, at) =>
          table.quote(strike, sign, variance[at]),
    );
  }
  const line = table.atStrike(terms.moneyness * Math.exp(-rate * terms.years), sign);
  return ({ count, prices, states: { variance } }, date, _, { price, delta }) => {
    const spots = prices[0];
    for (let path = 0, at = date * count; path < count; path++, at++) {
      const quote = line.at(varianceCoordinate(variance[at]), 0);
      price[path] = quote.price * spots[at];
      delta[path] = quote.delta;
    }
  };
}
