import type { Market, Paths, Pricing, RandomCurve } from '@longhedge/core';
import { altered } from '../plugins/altered.js';
import { renamed } from '../plugins/attribution.js';
import { spotsOf } from '../plugins/shock.js';

/** A move that needs no new simulation. Prices and the curve jump first, and then stay as they are while time passes. */
export interface Shock {
  /** The factor on each asset's price. */
  readonly factors?: readonly number[];
  /** The factor on the price of 1 that is paid after so many years. */
  readonly discount?: (years: number) => number;
  /** The years that pass: whole steps of the grid. Times still count from before them. */
  readonly roll?: number;
}

/** A spread on the zero rates that is linear between its tenors, and flat beyond them. */
export interface Spread {
  readonly tenors: readonly number[];
  readonly rates: readonly number[];
}

export function spreadDiscount({ tenors, rates }: Spread): (years: number) => number {
  return (years) => {
    const next = tenors.findIndex((tenor) => tenor >= years);
    if (next <= 0) return Math.exp(-years * rates[next === 0 ? 0 : rates.length - 1]);
    const share = (years - tenors[next - 1]) / (tenors[next] - tenors[next - 1]);
    return Math.exp(-years * (rates[next - 1] + share * (rates[next] - rates[next - 1])));
  };
}

/** A market under a shock, and the function that turns pricing paths of the old one into its own, in place too. */
export interface Shocked {
  readonly market: Market;
  shift(from: Paths, into: Paths): void;
}

/** Writes date j of `into` as date j − `lag` of `from`, or its date 0, times `scale(j)`. `from` may have more dates. */
function copyRows(
  from: Float64Array,
  into: Float64Array,
  count: number,
  lag: number,
  scale: (date: number) => number,
): void {
  for (let date = into.length / count - 1; date >= 0; date--) {
    const [back, factor] = [Math.min(date, lag) * count, scale(date)];
    for (let at = date * count, end = at + count; at < end; at++) into[at] = factor * from[at - back];
  }
}

function cached(of: (years: number) => number): (years: number) => number {
  const known = new Map<number, number>();
  return (years) => known.get(years) ?? (known.set(years, of(years)).get(years) as number);
}

/**
 * A certain factor s(t) on the discount factors multiplies the deflators by s(t) and the prices by 1 / s(t), which keeps
 * discounted prices martingales. With r = s(expiry) / s(now), an option then costs r × its old price at the spot S / r.
 * The market's states stay as they are.
 */
export function shocked(base: Market, { factors = [], discount: spread = () => 1, roll = 0 }: Shock): Shocked {
  const since = (time: number): number => Math.max(time - roll, 0);
  const spreadAt = cached((time) => spread(since(time)));
  const today = (years: number): number => base.discount(years) * spread(years);
  const whileRolling = cached((time) => today(Math.min(time, roll)));
  const forward = (time: number, years: number): number => spread(since(time) + years) / spread(since(time));

  const shift: Shocked['shift'] = (from, into) => {
    const { count, grid } = into;
    const [lag, timeOf] = [Math.round(roll * grid.stepsPerYear), (date: number) => date / grid.stepsPerYear];
    into.prices.forEach((prices, asset) =>
      copyRows(from.prices[asset], prices, count, lag, (date) => (factors[asset] ?? 1) / spreadAt(timeOf(date))),
    );
    for (const [name, states] of Object.entries(into.states)) copyRows(from.states[name], states, count, lag, () => 1);
    if (!from.deflators || !into.deflators) return;
    copyRows(from.deflators, into.deflators, count, lag, (date) => whileRolling(timeOf(date)) * spreadAt(timeOf(date)));
  };

  const { curve: baseCurve, pricing: basePricing } = base;
  const curve: RandomCurve | undefined = baseCurve && {
    bond: (time, payments) =>
      baseCurve.bond(
        since(time),
        payments.map(({ years, amount }) => ({ years, amount: amount * forward(time, years) })),
      ),
  };
  const pricing: Pricing | undefined = basePricing && {
    simulate(paths, random) {
      basePricing.simulate(paths, random);
      shift(paths, paths);
    },
    option(request) {
      const ratio = forward(request.time, request.years);
      const { price, delta } = basePricing.option({
        ...request,
        time: since(request.time),
        spot: request.spot / ratio,
      });
      return { price: ratio * price, delta };
    },
  };
  const spots = spotsOf(base).map((spot, asset) => spot * (factors[asset] ?? 1));
  const market = altered(base, {
    spot: spots[0],
    spots: base.spots && spots,
    discount: cached((time) => whileRolling(time) * today(since(time))),
    curve,
    pricing,
  });
  return { market: renamed(market, base), shift };
}
