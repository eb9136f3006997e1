import { findAsset } from '../asset.js';
import type { Market, Paths } from '../market.js';
import { bondPrices, type Payment } from '../rates.js';
import { rowOf, tableOf } from './arrays.js';
import { demandMean, standardised } from './demand.js';

/** What discounts money: today's curve, and each path's own where rates are random. */
export type Money = Pick<Market, 'discount' | 'curve'>;

/** Holds a discounted gain to a mean of 0, also when it is staked on anything that is known on `date`. */
export function demandFair(what: string, paths: Paths, date: number, gains: Float64Array, scale: number): void {
  const size = { count: gains.length, scale };
  demandMean(`the mean of ${what}`, 0, size, (path) => gains[path]);
  for (const [name, values] of Object.entries(tableOf(paths).series)) {
    const stake = standardised(rowOf(values, paths.count, date).subarray(0, gains.length));
    demandMean(`the covariance of ${name} on date ${date} with ${what}`, 0, size, (path) => stake[path] * gains[path]);
  }
}

/** For each path, the factor that takes money on `later` back to `date`. */
export function discountsBetween(money: Money, paths: Paths, date: number, later: number): Float64Array {
  const { count, grid, deflators } = paths;
  if (deflators) return rowOf(deflators, count, later).map((value, path) => value / deflators[date * count + path]);
  const factor = money.discount(later / grid.stepsPerYear) / money.discount(date / grid.stepsPerYear);
  return new Float64Array(count).fill(factor);
}

/** For each path, the price on `date` of certain payments. */
export function bondsOn(money: Money, paths: Paths, date: number, payments: readonly Payment[]): Float64Array {
  const into = new Float64Array(paths.count).fill(NaN);
  bondPrices(money, date / paths.grid.stepsPerYear, payments)(paths.states, date * paths.count, into);
  return into;
}

/** The whole term, one step half-way, and the second half. */
export function someSpans({ grid: { steps } }: Paths): [date: number, later: number][] {
  const middle = steps >> 1;
  return [
    [0, steps],
    [middle, middle + 1],
    [middle, steps],
  ];
}

/** Each asset, with its dividends reinvested, must earn what cash does. */
export function checkMartingale(market: Market, paths: Paths): void {
  const { count, grid } = paths;
  paths.prices.forEach((price, asset) => {
    for (const [date, later] of someSpans(paths)) {
      const shares = Math.exp((findAsset(market, asset).dividendYield * (later - date)) / grid.stepsPerYear);
      const gains = discountsBetween(market, paths, date, later).map(
        (discount, path) => (discount * shares * price[later * count + path]) / price[date * count + path] - 1,
      );
      demandFair(`the discounted return of asset ${asset} from date ${date} to ${later}`, paths, date, gains, 1);
    }
  });
}
