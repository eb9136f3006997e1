import { findAsset } from '../asset.js';
import type { Schedule } from '../grid.js';
import type { Instrument, Quotes } from '../instrument.js';
import type { Market, Paths } from '../market.js';
import { bondPrices } from '../rates.js';
import { copyOf, rowOf, someRows } from './arrays.js';
import { demandMean, demandSlope } from './demand.js';
import { demandFair, discountsBetween } from './martingales.js';
import { MARKET, RATE, VOLATILITY } from './reference.js';

export interface Subject {
  readonly instrument: Instrument;
  readonly schedule: Schedule;
}

/** `stale` is what the arrays hold on entry, but for `rho`, which is 0 unless it is written. */
export function quoteOn({ instrument, schedule }: Subject, paths: Paths, stale = 0): Required<Quotes> {
  const [begin, end, delta, rho] = [stale, stale, stale, 0].map((value) =>
    new Float64Array(schedule.periods * paths.count).fill(value),
  );
  instrument.quote(paths, { begin, end, delta, rho });
  return { begin, end, delta, rho };
}

/** For each path, the gain on one unit over a period, in money at its start. */
function gainsOf(subject: Subject, market: Market, paths: Paths, { begin, end }: Quotes, period: number): Float64Array {
  const { stride } = subject.schedule;
  return discountsBetween(market, paths, period * stride, (period + 1) * stride).map((discount, path) => {
    const slot = period * paths.count + path;
    return discount * end[slot] - (subject.instrument.margined ? discount : 1) * begin[slot];
  });
}

/** On the first path, the price on a trading date of 1 on the next. */
function nextBondPrice({ schedule }: Subject, market: Market, paths: Paths, period: number): number {
  const prices = new Float64Array(1);
  const payments = [{ years: 1 / schedule.rebalancesPerYear, amount: 1 }];
  const price = bondPrices(market, period / schedule.rebalancesPerYear, payments);
  price(paths.states, period * schedule.stride * paths.count, prices);
  return prices[0];
}

/** A running contract has its terms fixed, so its delta is the slope of its quote in that date's price. */
export function checkRunningDeltas(subject: Subject, market: Market, paths: Paths): void {
  const { instrument, schedule } = subject;
  const { asset = 0 } = instrument;
  const { delta } = quoteOn(subject, paths);
  for (const period of someRows(schedule.periods - 1)) {
    if (period === 0 || instrument.expires(period - 1)) continue;
    const slot = period * paths.count;
    const x = paths.prices[asset][slot * schedule.stride];
    const paidToday = instrument.margined ? nextBondPrice(subject, market, paths, period) : 1;
    const beginAt = (price: number): number => {
      const moved = copyOf(paths);
      moved.prices[asset][slot * schedule.stride] = price;
      return paidToday * quoteOn(subject, moved).begin[slot];
    };
    demandSlope(`delta in period ${period}`, delta[slot], beginAt, { x, bump: 1e-4 * x, tolerance: 1e-3 });
  }
}

/** A new contract's terms move with the price. Under Black-Scholes its delta is E[discounted gain × z] / (S σ √t). */
export function checkOpeningDelta(subject: Subject, paths: Paths, quotes: Required<Quotes>): void {
  const { count, prices } = paths;
  const [price] = prices;
  const years = 1 / subject.schedule.rebalancesPerYear;
  const spread = VOLATILITY * Math.sqrt(years);
  const gains = gainsOf(subject, MARKET, paths, quotes, 0);
  demandMean('the delta that the first period implies', quotes.delta[0], { count, scale: 1 }, (path) => {
    const logReturn = Math.log(price[subject.schedule.stride * count + path] / price[path]);
    const z = (logReturn - RATE * years) / spread + spread / 2;
    return (gains[path] * z) / (price[path] * spread);
  });
}

/**
 * For the reference economy, whose curve moves in parallel with the state `rate`. A rise just after the first trade
 * leaves the contract's terms as they are, and changes the mean discounted gain by rho times that rise.
 */
export function checkOpeningRho(subject: Subject, market: Market, paths: Paths, quotes: Required<Quotes>): void {
  const { count, grid } = paths;
  const rise = 1e-6;
  const moved = copyOf(paths);
  for (let date = 1; date <= grid.steps; date++) {
    const growth = Math.exp((rise * date) / grid.stepsPerYear);
    const change = (values: Float64Array, to: (value: number) => number): void =>
      values.set(rowOf(values, count, date).map(to), date * count);
    change(moved.states.rate, (rate) => rate + rise);
    change(moved.deflators as Float64Array, (deflator) => deflator / growth);
    for (const price of moved.prices) change(price, (value) => value * growth);
  }
  const before = gainsOf(subject, market, paths, quotes, 0);
  const after = gainsOf(subject, market, moved, quoteOn(subject, moved), 0);
  const size = { count, scale: market.spot + Math.abs(quotes.rho[0]) };
  const slope = (path: number): number => (after[path] - before[path]) / rise;
  demandMean('the rho that the first period implies', quotes.rho[0], size, slope);
}

export function checkFairPrices(subject: Subject, market: Market, paths: Paths, quotes: Quotes): void {
  const { instrument, schedule } = subject;
  const { spot: scale } = findAsset(market, instrument.asset);
  for (const period of someRows(schedule.periods - 1)) {
    const gains = gainsOf(subject, market, paths, quotes, period);
    const what = `discounted gain of period ${period}`;
    demandMean(`under the pricing measure, the mean ${what}`, 0, { count: paths.count, scale }, (path) => gains[path]);
    // A price from today's curve is fair on average. Only a stake on the path's own rate shows that it is wrong.
    if (market.curve) demandFair(`the ${what}`, paths, period * schedule.stride, gains, scale);
  }
}
