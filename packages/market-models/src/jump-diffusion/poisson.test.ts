import { PoissonQuantiles, poissonTable } from './poisson.js';

test('a small mean has the textbook probabilities', () => {
  const { first, probabilities } = poissonTable(2.5);
  expect(first).toBe(0);
  [1, 1, 2, 6, 24].forEach((factorial, n) =>
    expect(probabilities[n]).toBeCloseTo((Math.exp(-2.5) * 2.5 ** n) / factorial, 14),
  );
  expect(poissonTable(0)).toEqual({ first: 0, probabilities: [1] });
});

test.each([1e-6, 1, 40, 800, 1e6])('the table for %d has that mean and variance', (mean) => {
  const { first, probabilities } = poissonTable(mean);
  const moment = (f) => probabilities.reduce((sum, p, i) => sum + p * f(first + i), 0);
  expect(moment((n) => n) / mean).toBeCloseTo(1, 10);
  expect(moment((n) => (n - mean) ** 2) / mean).toBeCloseTo(1, 10);
});

test('quantiles step up where the distribution function does', () => {
  const quantiles = new PoissonQuantiles(1);
  [1, 2, 2.5, 8 / 3].forEach((sum, n) => {
    expect(quantiles.at(sum / Math.E - 1e-12)).toBe(n);
    expect(quantiles.at(sum / Math.E + 1e-12)).toBe(n + 1);
  });
  expect(new PoissonQuantiles(5000).at(0.5)).toBe(5000);
});
