import { createRandom } from '@longhedge/core';
import { fitHullWhite } from './fit.js';

const TENORS = [0.25, 1, 2, 5, 10, 20, 30];

/** Weekly curves of Vasicek's model, which is Hull-White's with a constant level, from its own bond prices. */
function simulated({ a = 0.08, sigma = 0.012, weeks = 1040, seed = 1, noise = 0 } = {}) {
  const random = createRandom({ seed, purpose: 'test', block: 0 });
  const [level, decay] = [0.04, Math.exp((-a * 7) / 365.25)];
  let rate = level;
  const zeroRates = Array.from({ length: weeks }, () => {
    rate = level + (rate - level) * decay + sigma * Math.sqrt((1 - decay ** 2) / (2 * a)) * random.normal();
    return Float64Array.from(TENORS, (tenor) => {
      const b = (1 - Math.exp(-a * tenor)) / a;
      const logPrice = (level - sigma ** 2 / (2 * a * a)) * (b - tenor) - (sigma * b) ** 2 / (4 * a) - b * rate;
      return -logPrice / tenor + noise * random.normal();
    });
  });
  const dates = zeroRates.map((_, week) => new Date(Date.UTC(1990, 0, 5 + 7 * week)).toISOString().slice(0, 10));
  return { dates, tenors: TENORS, zeroRates };
}

test.each([0.01, 0.08, 0.5])('finds a mean reversion of %d, and the volatility', (a) => {
  const { parameters, standardErrors, warnings } = fitHullWhite(simulated({ a }));
  expect(parameters.meanReversion).toBeCloseTo(a, 4);
  expect(Math.abs(parameters.volatility - 0.012)).toBeLessThan(4 * standardErrors.volatility);
  expect(warnings).toEqual([]);
});

test('with noisy quotes, the standard errors match the spread of the estimates', () => {
  const fits = Array.from({ length: 30 }, (_, seed) => fitHullWhite(simulated({ seed, weeks: 400, noise: 1e-4 })));
  const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);
  for (const [name, truth] of Object.entries({ meanReversion: 0.08, volatility: 0.012 })) {
    const ratio =
      rms(fits.map((fit) => fit.parameters[name] - truth)) / rms(fits.map((fit) => fit.standardErrors[name]));
    expect(Math.abs(Math.log(ratio))).toBeLessThan(4 / Math.sqrt(2 * fits.length));
  }
});

test('a tenor that is missing through the wild years does not bend the fit', () => {
  const [calm, wild] = [simulated({ sigma: 0.005 }), simulated({ sigma: 0.03 })];
  const zeroRates = calm.zeroRates.map((rates, week) => (week < 300 ? wild.zeroRates[week].with(6, NaN) : rates));
  const kept = (_, week) => week < 300 || week > 330;
  const fit = fitHullWhite({ tenors: TENORS, dates: calm.dates.filter(kept), zeroRates: zeroRates.filter(kept) });
  expect(fit.parameters.meanReversion).toBeCloseTo(0.08, 4);
});

test('long rates that move the most put the mean reversion on its bound', () => {
  const history = simulated();
  const fit = fitHullWhite({ ...history, zeroRates: history.zeroRates.map((rates) => rates.toReversed()) });
  expect([fit.parameters.meanReversion, fit.standardErrors.meanReversion]).toEqual([0.001, null]);
  expect(fit.warnings[0]).toMatch(/long rates moved as much/);
});

test('refuses too few dates, one tenor, and rates that stand still', () => {
  const history = simulated({ weeks: 60 });
  expect(() => fitHullWhite(simulated({ weeks: 10 }))).toThrow(/at least 24 changes.*has 9/);
  expect(() => fitHullWhite({ ...history, tenors: [0.25] })).toThrow(/at least two tenors/);
  expect(() => fitHullWhite(simulated({ sigma: 0 }))).toThrow(/stands still/);
});
