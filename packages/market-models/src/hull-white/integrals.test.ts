import { integrals } from './integrals.js';

/** Simpson's rule. */
function integral(f, end, steps = 4000) {
  let sum = f(0) + f(end);
  for (let i = 1; i < steps; i++) sum += (i % 2 ? 4 : 2) * f((i * end) / steps);
  return (sum * end) / steps / 3;
}

test.each([
  [0, 30],
  [1e-12, 30],
  [1e-5, 1 / 252],
  [0.05, 9.999],
  [0.05, 10.001],
  [0.08, 60],
  [100, 1 / 252],
  [100, 0.1],
])('at a mean reversion of %d, over %d years, they equal direct sums', (a, years) => {
  const b = (t) => (a === 0 ? t : -Math.expm1(-a * t) / a);
  const { duration, first, second } = integrals(a, years);
  expect(duration / b(years)).toBeCloseTo(1, 13);
  expect(first / integral(b, years)).toBeCloseTo(1, 11);
  expect(second / integral((t) => b(t) ** 2, years)).toBeCloseTo(1, 11);
});

test('over no time they are 0', () => {
  expect(integrals(100, 0)).toEqual({ duration: 0, first: 0, second: 0 });
});
