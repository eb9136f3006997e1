import { createRandom } from '@longhedge/core';
import { checkRates } from '@longhedge/core/conformance';
import { curveOf } from '../economy/curve.js';
import { hullWhite } from './hull-white.js';

const CURVE = curveOf({ zeroRates: { 1: 0.02, 5: 0.03, 20: 0.035 } });
const SIGMA = 0.012;
const create = (meanReversion, termPremium = 0) =>
  hullWhite.create({ meanReversion, volatility: SIGMA, termPremium }, { curve: CURVE });

/**
 * The exact law of the short rate and of its integral after `years`. Both are linear in the normal draws, so a path
 * without any gives their means, and a path with a single draw of 1 gives their loadings on that draw.
 */
function law(dynamics, years, steps) {
  const count = 2 * steps + 1;
  const [rate, deflators, shocks] = [0, 1, 2].map(() => new Float64Array((steps + 1) * count));
  for (let date = 1; date <= steps; date++) shocks[date * count + date] = 1;
  let draws = 0;
  const normal = () => {
    const at = draws++;
    return Number(at % count === steps + 1 + Math.floor(at / count));
  };
  const grid = { steps, stepsPerYear: steps / years };
  dynamics.simulate({ grid, count, states: { rate }, deflators }, shocks, { normal });
  const [r, integral] = [rate.slice(-count), deflators.slice(-count).map((value) => -Math.log(value))];
  const covariance = (x, y) => x.reduce((sum, value, i) => sum + (value - x[0]) * (y[i] - y[0]), 0);
  return {
    rate: r[0],
    integral: integral[0],
    rateVariance: covariance(r, r),
    integralVariance: covariance(integral, integral),
    covariance: covariance(r, integral),
  };
}

/** The textbook moments of an Ornstein-Uhlenbeck process that reverts to −premium, and their limits at a = 0. */
function textbook(a, years, premium) {
  const b = (speed) => (speed === 0 ? years : (1 - Math.exp(-speed * years)) / speed);
  const integralVariance = SIGMA ** 2 * (a === 0 ? years ** 3 / 3 : (years - 2 * b(a) + b(2 * a)) / a ** 2);
  const covariance = (SIGMA * b(a)) ** 2 / 2;
  return {
    rate: CURVE.forward(years) + covariance - premium * a * b(a),
    integral: -Math.log(CURVE.discount(years)) + integralVariance / 2 - premium * (years - b(a)),
    rateVariance: SIGMA ** 2 * b(2 * a),
    integralVariance,
    covariance,
  };
}

describe.each([0, 0.08, 100])('at a mean reversion of %d', (a) => {
  test.each([1, 120])('10 years in %d steps have the exact law, and only the real world has the premium', (steps) => {
    const rates = create(a, 0.01);
    for (const [dynamics, premium] of [
      [rates, 0.01],
      [rates.pricing, 0],
    ]) {
      const actual = law(dynamics, 10, steps);
      for (const [key, value] of Object.entries(textbook(a, 10, premium)))
        expect(actual[key] / value).toBeCloseTo(1, 7);
    }
  });

  const rate = Float64Array.from({ length: 201 }, (_, i) => (i - 100) / 400);
  const prices = (payments) => {
    const into = new Float64Array(rate.length).fill(NaN);
    create(a).bond(3, payments)({ rate }, 0, into);
    return into;
  };

  test("many payments, by the series and beyond its reach, add up to Hull and White's bond prices", () => {
    const single = (years, r) => {
      const b = a === 0 ? years : (1 - Math.exp(-a * years)) / a;
      const exponent = b * (CURVE.forward(3) - r) - (textbook(a, 3, 0).rateVariance * b ** 2) / 2;
      return (CURVE.discount(3 + years) / CURVE.discount(3)) * Math.exp(exponent);
    };
    for (const length of [1, 2, 60]) {
      const payments = Array.from({ length }, (_, j) => ({ years: j + 0.5, amount: 1 + (j % 3) }));
      const gaps = prices(payments).map(
        (price, i) => price / payments.reduce((sum, { years, amount }) => sum + amount * single(years, rate[i]), 0) - 1,
      );
      expect(Math.max(...gaps.map(Math.abs))).toBeLessThan(1e-12);
    }
  });

  test('no payments are worth 0', () => expect(new Set(prices([]))).toEqual(new Set([0])));
});

test('a very long bond earns the term premium over cash', () => {
  const rates = create(0.5, 0.01);
  const count = 20_000;
  const random = createRandom({ seed: 1, purpose: 'test', block: 0 });
  const [rate, deflators] = [0, 1].map(() => new Float64Array(2 * count));
  const shocks = rate.map(() => random.normal());
  rates.simulate({ grid: { steps: 1, stepsPerYear: 1 }, count, states: { rate }, deflators }, shocks, random);
  const sold = new Float64Array(count);
  rates.bond(1, [{ years: 59, amount: 1 }])({ rate }, count, sold);
  const growth = sold.reduce((sum, price, path) => sum + price * deflators[count + path], 0) / count;
  const standardError = SIGMA / 0.5 / Math.sqrt(count);
  expect(Math.abs(Math.log(growth / CURVE.discount(60)) - 0.01)).toBeLessThan(4 * standardError);
});

test('it conforms on a curve of negative rates', () => {
  const curve = curveOf({ zeroRates: { 1: -0.008, 10: -0.003 } });
  expect(checkRates(hullWhite, { meanReversion: 0.03, volatility: 0.007 }, { curve })).toContain('deflators');
});
