import type { Instrument, OptionRequest, Pricing, Schedule } from '@longhedge/core';

/** An option that is opened afresh every `life` periods, at a strike of `moneyness` times that date's price. */
export interface RollingOption {
  readonly right: OptionRequest['right'];
  readonly moneyness: number;
  readonly life: number;
}

/** max(x, 0) without the branch, which a CPU would guess wrong on half of all paths. */
function positivePart(x: number): number {
  return 0.5 * (x + Math.abs(x));
}

function payoff(right: RollingOption['right'], price: number, strike: number): number {
  return positivePart(right === 'call' ? price - strike : strike - price);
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
  return {
    quote({ count, prices }, { begin, end, delta }): void {
      const price = prices[0];
      const sign = right === 'call' ? 1 : -1;
      const span = stride * count;
      for (let period = 0; period < periods; period++) {
        for (let slot = period * count, opened = period * span, last = slot + count; slot < last; slot++, opened++) {
          const opening = price[opened];
          begin[slot] = share * opening;
          end[slot] = positivePart(sign * (price[opened + span] - moneyness * opening));
        }
      }
      delta?.fill(today.delta);
    },
    reduced: () => ({ begin: share, delta: today.delta, end: (growth) => payoff(right, growth, moneyness) }),
  };
}

/** Quotes of any option in any market, from the model's price at each path's own spot and states. */
export function markedQuotes(
  { right, moneyness, life }: RollingOption,
  pricing: Pricing,
  { periods, stride, rebalancesPerYear }: Schedule,
  stateNames: readonly string[],
): Pick<Instrument, 'quote'> {
  const state: Record<string, number> = {};
  return {
    quote({ count, prices, states }, { begin, end, delta }): void {
      const price = prices[0];
      // Each pass prices one trading date. That price begins a period and, unless the contract is new, ends the last.
      for (let period = 0; period <= periods; period++) {
        const age = period % life;
        const years = (life - age) / rebalancesPerYear;
        const time = period / rebalancesPerYear;
        const begins = period < periods;
        for (let path = 0; path < count; path++) {
          const now = period * stride * count + path;
          const slot = period * count + path;
          if (age === 0 && period > 0) {
            end[slot - count] = payoff(right, price[now], moneyness * price[now - life * stride * count]);
          }
          if (age === 0 && !begins) continue;
          for (const name of stateNames) state[name] = states[name][now];
          const strike = moneyness * price[now - age * stride * count];
          const quote = pricing.option({ right, strike, years, time, spot: price[now], state });
          if (age > 0) end[slot - count] = quote.price;
          if (begins) begin[slot] = quote.price;
          if (begins && delta) delta[slot] = quote.delta;
        }
      }
    },
  };
}
