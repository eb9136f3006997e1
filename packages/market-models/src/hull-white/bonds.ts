import type { BondPrices, Payment } from '@longhedge/core';
import { integrals } from './integrals.js';
import { integralVariance, meanDeflator, meanRate, type HullWhite } from './model.js';

/** The terms of the series below. Where it is used, the first one left out is under 1e-13 of the price. */
const TERMS = 16;

/** A, the payment's price on `time` where x is 0. */
const levelOf = (model: HullWhite, time: number, { years, amount }: Payment): number =>
  (amount * meanDeflator(model, time + years) * Math.exp(integralVariance(model, years) / 2)) /
  meanDeflator(model, time);

/** A payment is worth A e^(−B x). */
export function bond(model: HullWhite, time: number, payments: readonly Payment[]): BondPrices {
  if (payments.length === 0) return (_states, _from, into) => void into.fill(0);
  const shift = meanRate(model, time);
  const durations = payments.map(({ years }) => integrals(model.meanReversion, years).duration);
  const levels = payments.map((payment) => levelOf(model, time, payment));
  const [least, most] = [Math.min(...durations), Math.max(...durations)];
  const [centre, reach] = [(most + least) / 2, (most - least) / 2];
  if (payments.length === 1) {
    const [level] = levels;
    return ({ rate }, from, into) => {
      for (let path = 0; path < into.length; path++)
        into[path] = level * Math.exp(centre * (shift - rate[from + path]));
    };
  }

  // Many payments share one exponential, e^(−centre × x), and the rest of their sum is a power series in x.
  const series = new Float64Array(TERMS);
  levels.forEach((level, j) => {
    for (let n = 0, term = level; n < TERMS; term *= (centre - durations[j]) / ++n) series[n] += term;
  });
  return ({ rate }, from, into) => {
    for (let path = 0; path < into.length; path++) {
      const x = rate[from + path] - shift;
      let sum = 0;
      if (Math.abs(x) * reach <= 1) {
        for (let n = TERMS - 1; n >= 0; n--) sum = sum * x + series[n];
        sum *= Math.exp(-centre * x);
      } else for (let j = 0; j < levels.length; j++) sum += levels[j] * Math.exp(-durations[j] * x);
      into[path] = sum;
    }
  };
}

/** The short rate on `time` at which 1 paid `years` later is worth `price`: A e^(−B x) solved for x. */
export function impliedRate(model: HullWhite, time: number, years: number, price: number): number {
  const { duration } = integrals(model.meanReversion, years);
  return meanRate(model, time) + Math.log(levelOf(model, time, { years, amount: 1 }) / price) / duration;
}
