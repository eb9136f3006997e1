import { median, movesOf } from './bars.js';

/** The numbers of rows over which sheets work out a change: days, weeks, months and years of each. */
const SPANS = [1, 2, 3, 4, 5, 6, 12, 13, 21, 26, 52, 252];
const LEAST_PAIRS = 5;
const LEAST_CORRELATION = 0.95;

/** Over the rows that have both values. NaN if those are too few. */
function correlation(one: Float64Array, two: Float64Array): number {
  let [count, x, y, xx, yy, xy] = [0, 0, 0, 0, 0, 0];
  one.forEach((a, row) => {
    const b = two[row];
    if (Number.isFinite(a + b))
      [count, x, y, xx, yy, xy] = [count + 1, x + a, y + b, xx + a * a, yy + b * b, xy + a * b];
  });
  return count < LEAST_PAIRS ? NaN : (count * xy - x * y) / Math.sqrt((count * xx - x * x) * (count * yy - y * y));
}

/** Whether values are above zero and change by a small part of themselves, as prices do. */
export function looksLikePrices(values: Float64Array): boolean {
  const move = median(movesOf(values));
  return move > 0 && move < 0.2 && !values.some((value) => value <= 0);
}

/** Whether `values` are the returns or the differences of `prices`, over some span of rows. */
function derivesFrom(values: Float64Array, prices: Float64Array): boolean {
  return SPANS.some((span) =>
    [
      prices.map((price, row) => price / prices[row - span] - 1),
      prices.map((price, row) => price - prices[row - span]),
    ].some((changes) => correlation(values, changes) > LEAST_CORRELATION),
  );
}

/**
 * Which columns, given oldest row first, were worked out from a column of prices among them. Once one is shown to be,
 * so are all that go below zero, such as drawdowns.
 */
export function findDerived(series: readonly Float64Array[]): boolean[] {
  const prices = series.filter(looksLikePrices);
  const derived = series.map((values) => !prices.includes(values) && prices.some((each) => derivesFrom(values, each)));
  return derived.includes(true) ? series.map((values, i) => derived[i] || values.some((value) => value < 0)) : derived;
}
