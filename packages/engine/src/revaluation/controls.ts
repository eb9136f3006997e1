import { findAsset, type Market, type Paths } from '@longhedge/core';
import type { Mean } from '../valuation/sample-means.js';

/** Each price gives its mean over each third of the dates, and its last value. */
const WINDOWS = 4;
/** A regression needs this many observations for each control to leave the standard error honest. */
const CELLS_A_CONTROL = 24;
/** A control counts as a repeat of the others when they leave less than this share of its length. */
const LEAST_REMAINDER = 1e-6;

/** The assets' controls, and then those of the deflators. */
export const controlCount = (assets: readonly number[]): number => WINDOWS * (assets.length + 1);

/** Adds martingales less their means to `into(control)`: discounted prices with their dividends, and deflators. */
export function addControls(
  market: Market,
  { grid, count, prices, deflators }: Paths,
  assets: readonly number[],
  into: (control: number) => Float64Array,
): void {
  for (let date = 1; date <= grid.steps; date++) {
    const [time, at] = [date / grid.stepsPerYear, date * count];
    const discount = market.discount(time);
    const window = date === grid.steps ? WINDOWS - 1 : Math.floor(((WINDOWS - 1) * date) / grid.steps);
    assets.forEach((asset, place) => {
      const { spot, dividendYield } = findAsset(market, asset);
      const [sums, price, shares] = [
        into(WINDOWS * place + window),
        prices[asset],
        Math.exp(dividendYield * time) / spot,
      ];
      for (let p = 0; p < count; p++)
        sums[p] += shares * price[at + p] * (deflators ? deflators[at + p] : discount) - 1;
    });
    if (!deflators) continue;
    const sums = into(WINDOWS * assets.length + window);
    for (let p = 0; p < count; p++) sums[p] += deflators[at + p] / discount - 1;
  }
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Observations less their mean, and that mean. */
interface Centred {
  readonly values: Float64Array;
  mean: number;
}

/** Takes out what orthonormal controls explain, from the values and from their mean. */
function residual(values: Float64Array, basis: readonly Centred[]): Centred {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const rest = { values: values.map((value) => value - mean), mean };
  for (const control of basis) {
    const slope = dot(rest.values, control.values);
    for (let i = 0; i < values.length; i++) rest.values[i] -= slope * control.values[i];
    rest.mean -= slope * control.mean;
  }
  return rest;
}

/**
 * The regression estimator of a mean, with controls whose expectations are 0; the first ones are preferred. It is linear
 * in the observations, so figures that add up on each path add up in their estimates.
 */
export function meanEstimator(controls: readonly Float64Array[] = []): (values: Float64Array) => Mean {
  const basis: Centred[] = [];
  for (const control of controls) {
    if (CELLS_A_CONTROL * (basis.length + 1) > control.length) break;
    const { values, mean } = residual(control, basis);
    const length = Math.sqrt(dot(values, values));
    // The second bound leaves out a certain price, whose control is rounding alone.
    if (!(length > LEAST_REMAINDER * Math.sqrt(dot(control, control)) && length > 1e-8)) continue;
    basis.push({ values: values.map((value) => value / length), mean: mean / length });
  }
  const leverage = basis.reduce((sum, { mean }) => sum + mean ** 2, 0);
  return (observations) => {
    const { values, mean } = residual(observations, basis);
    const variance = dot(values, values) / Math.max(values.length - basis.length - 1, 1);
    return { value: mean, standardError: Math.sqrt(variance * (1 / values.length + leverage)) };
  };
}
