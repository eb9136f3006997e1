import { curveOf } from './curve.js';

const zeroRates = { 10: 0.035, 0.5: -0.01, 2: 0.02 };

test('it gives back its zero rates, in whatever order they came', () => {
  const { discount } = curveOf({ zeroRates });
  expect(discount(0)).toBe(1);
  for (const [tenor, rate] of Object.entries(zeroRates)) {
    expect(discount(Number(tenor))).toBeCloseTo(Math.exp(-rate * Number(tenor)), 14);
  }
});

test.each([
  [0, -0.01],
  [0.5, 0.03],
  [1.9, 0.03],
  [2, 0.03875],
  [10, 0.03875],
  [80, 0.03875],
])('the forward just after %d years is %d, and is the slope of the discounts', (time, expected) => {
  const { discount, forward } = curveOf({ zeroRates });
  expect(forward(time)).toBeCloseTo(expected, 14);
  expect(Math.log(discount(time) / discount(time + 0.01)) / 0.01).toBeCloseTo(expected, 11);
});

test('a date that rounding leaves short of a pillar is on it', () => {
  expect(curveOf({ zeroRates }).forward(2 - 1e-15)).toBeCloseTo(0.03875, 14);
});

test('a shift moves every zero rate', () => {
  const [plain, shifted] = [curveOf({ zeroRates }), curveOf({ zeroRates, shift: -0.01 })];
  for (const t of [0.1, 5, 50]) expect(Math.log(shifted.discount(t) / plain.discount(t)) / t).toBeCloseTo(0.01, 13);
});

test('only one rate for all tenors is flat', () => {
  const curves = [0.03, { zeroRates: { 1: 0.03, 5: 0.03 } }, { zeroRates }];
  expect(curves.map((terms) => curveOf(terms).flatRate)).toEqual([0.03, 0.03, undefined]);
});

test.each([
  [{}, 'needs zeroRates', []],
  [{ zeroRates, file: 'curve.csv' }, 'not both', ['file']],
  [{ zeroRates: { 0: 0.01 } }, 'a tenor is a number of years', ['zeroRates', '0']],
  [{ zeroRates: { '3M': 0.01 } }, 'a tenor is a number of years', ['zeroRates', '3M']],
  [{ zeroRates: { 1: 0.01, '1.0': 0.02 } }, 'given twice', ['zeroRates', '1.0']],
])('%j is refused', (terms, words, key) => {
  const refusal = { name: 'InputError', message: expect.stringContaining(words), key: ['curve', ...key] };
  expect(() => curveOf(terms)).toThrow(expect.objectContaining(refusal));
});
