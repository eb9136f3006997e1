import type { Paths } from '../market.js';
import { mapPaths, rowOf, someRows } from './arrays.js';
import { demandMean, demandNear, ROUNDING, shown } from './demand.js';
import { bondsOn, demandFair, discountsBetween, someSpans, type Money } from './martingales.js';
import type { Checks } from './suite.js';

const TENORS = [0, 0.25, 1, 7.5, 30];

export const zeroCoupons = (money: Money, paths: Paths, date: number, years: number): Float64Array =>
  bondsOn(money, paths, date, [{ years, amount: 1 }]);

function checkToday(money: Money, paths: Paths): void {
  for (const years of TENORS) {
    for (const price of zeroCoupons(money, paths, 0, years)) {
      demandNear(`today's price of 1 in ${years} years`, price, money.discount(years), ROUNDING);
    }
  }
}

function checkPayments(money: Money, paths: Paths): void {
  const payments = TENORS.map((years, i) => ({ years, amount: i % 2 ? -i : 2 + i }));
  for (const date of someRows(paths.grid.steps)) {
    const singles = TENORS.map((years) => zeroCoupons(money, paths, date, years));
    bondsOn(money, paths, date, payments).forEach((price, path) => {
      const terms = payments.map(({ amount }, i) => amount * singles[i][path]);
      const sum = terms.reduce((total, term) => total + term);
      const what = `against the sum of single payments, the price of several on date ${date} of path ${path}`;
      demandNear(what, price, sum, ROUNDING * Math.hypot(...terms));
    });
  }
}

function checkOwnDate(money: Money, paths: Paths): void {
  for (const date of someRows(paths.grid.steps)) {
    const isOwn = (at: number): boolean => Math.floor(at / paths.count) === date;
    const alone = mapPaths(paths, (values) => values.map((value, at) => (isOwn(at) ? value : NaN)));
    const [prices, expected] = [alone, paths].map((each) => zeroCoupons(money, each, date, 5));
    prices.forEach((price, path) =>
      demandNear(`from the states of date ${date} alone, a bond`, price, expected[path], 0),
    );
  }
}

function checkDeflators(money: Money, paths: Paths): void {
  const { count, grid } = paths;
  for (const date of someRows(grid.steps)) {
    const deflators = rowOf(paths.deflators as Float64Array, count, date);
    const expected = money.discount(date / grid.stepsPerYear);
    demandMean(`the mean deflator of date ${date}`, expected, { count, scale: expected }, (path) => deflators[path]);
  }
}

function checkBondGains(money: Money, paths: Paths): void {
  for (const [date, later] of someSpans(paths)) {
    const discounts = discountsBetween(money, paths, date, later);
    for (const left of [0, 5]) {
      const years = left + (later - date) / paths.grid.stepsPerYear;
      const [bought, sold] = [zeroCoupons(money, paths, date, years), zeroCoupons(money, paths, later, left)];
      const gains = sold.map((price, path) => (discounts[path] * price) / bought[path] - 1);
      const what = `the discounted return of a bond of ${shown(years)} years from date ${date} to ${later}`;
      demandFair(what, paths, date, gains, 1);
    }
  }
}

/** The checks of a random curve, on a `few` paths and on a `sample` under the pricing measure, if there is one. */
export function bondChecks(money: Money, few: Paths, sample?: () => Paths): Checks {
  return {
    "today's curve": () => checkToday(money, few),
    payments: () => {
      checkOwnDate(money, few);
      checkPayments(money, few);
    },
    deflators: sample && (() => checkDeflators(money, sample())),
    bonds: sample && (() => checkBondGains(money, sample())),
  };
}
