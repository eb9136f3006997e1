import type { Instrument, OptionRequest, Pricing, Schedule } from '@longhedge/core';

type Prepare = NonNullable<Pricing['prepare']>;

/** An option that is opened afresh every `life` periods, at a strike of `moneyness` times that date's price. */
export interface RollingOption {
  readonly right: OptionRequest['right'];
  readonly moneyness: number;
  readonly life: number;
  readonly asset: number;
}

const signOf = (right: RollingOption['right']): number => (right === 'call' ? 1 : -1);

/** max(sign × (price − strike), 0), without the branch that a CPU would mispredict on half of all paths. */
function payoff(sign: number, price: number, strike: number): number {
  const gain = sign * (price - strike);
  return 0.5 * (gain + Math.abs(gain));
}

/** Quotes of a one-period option under i.i.d. returns: its price is a fixed share of the spot, its delta a constant. */
export function proportionalQuotes(
  { right, moneyness }: RollingOption,
  pricing: Pricing,
  { periods, stride, rebalancesPerYear }: Schedule,
  spot: number,
): Pick<Instrument, 'quote' | 'reduced'> {
  const years = 1 / rebalancesPerYear;
  const today = pricing.option({ right, strike: moneyness * spot, years, time: 0, spot, state: {} });
  const share = today.price / spot;
  const sign = signOf(right);
  return {
    quote({ count, prices }, { begin, end, delta, rho }): void {
      const price = prices[0];
      const span = stride * count;
      for (let period = 0; period < periods; period++) {
        for (let slot = period * count, opened = period * span, last = slot + count; slot < last; slot++, opened++) {
          const opening = price[opened];
          begin[slot] = share * opening;
          end[slot] = payoff(sign, price[opened + span], moneyness * opening);
        }
      }
      delta?.fill(today.delta);
      rho?.set(
        begin.map((_, slot) => years * (today.delta - share) * price[slot + Math.floor(slot / count) * (span - count)]),
      );
    },
    reduced: () => ({ begin: share, delta: today.delta, end: (growth) => payoff(sign, growth, moneyness) }),
  };
}

/** The prepared form for a market that has none of its own. */
function pathByPath(pricing: Pricing, stateNames: readonly string[]): Prepare {
  const state: Record<string, number> = {};
  return ({ right, years, time, asset = 0 }) =>
    ({ count, prices, states }, date, strikes, into) => {
      for (let path = 0, now = date * count; path < count; path++, now++) {
        for (const name of stateNames) state[name] = states[name][now];
        const quote = pricing.option({
          right,
          strike: strikes[path],
          years,
          time,
          spot: prices[asset][now],
          state,
          asset,
        });
        into.price[path] = quote.price;
        into.delta[path] = quote.delta;
      }
    };
}

/** One value for each path of a date. */
function allocateRow(count: number): Record<'strikes' | 'price' | 'delta', Float64Array> {
  return { strikes: new Float64Array(count), price: new Float64Array(count), delta: new Float64Array(count) };
}

/** Quotes of any option in any market, from the model's price at each path's own spot and states. */
export function markToModelQuotes(
  { right, moneyness, life, asset }: RollingOption,
  pricing: Pricing,
  { periods, stride, rebalancesPerYear }: Schedule,
  stateNames: readonly string[],
): Pick<Instrument, 'quote'> {
  const prepare = pricing.prepare?.bind(pricing) ?? pathByPath(pricing, stateNames);
  const yearsLeft = (period: number): number => (life - (period % life)) / rebalancesPerYear;
  const prepared: ReturnType<Prepare>[] = [];
  const pricerOn = (period: number): ReturnType<Prepare> =>
    (prepared[period] ??= prepare({
      right,
      asset,
      years: yearsLeft(period),
      time: period / rebalancesPerYear,
      moneyness: period % life === 0 ? moneyness : undefined,
    }));
  let row = allocateRow(0);
  return {
    quote(paths, { begin, end, delta, rho }): void {
      const { count } = paths;
      const price = paths.prices[asset];
      if (row.strikes.length !== count) row = allocateRow(count);
      const { strikes } = row;
      const sign = signOf(right);
      // Each pass prices one trading date. That price begins a period and, unless the contract is new, ends the last.
      for (let period = 0; period <= periods; period++) {
        const isNew = period % life === 0;
        const now = period * stride * count;
        const slot = period * count;
        for (let path = 0; isNew && path < count; path++) {
          if (period > 0) end[slot - count + path] = payoff(sign, price[now + path], strikes[path]);
          strikes[path] = moneyness * price[now + path];
        }
        if (isNew && period === periods) return;
        pricerOn(period)(paths, period * stride, strikes, row);
        if (!isNew) end.set(row.price, slot - count);
        if (period === periods) return;
        begin.set(row.price, slot);
        delta?.set(row.delta, slot);
        // The price is homogeneous in the spot and the discounted strike, and rates move only the second.
        rho?.set(
          row.price.map((value, path) => yearsLeft(period) * (row.delta[path] * price[now + path] - value)),
          slot,
        );
      }
    },
  };
}
