import { inverse, Matrix } from 'ml-matrix';
import { blackScholes } from '../black-scholes/black-scholes.js';
import { gjrGarch } from '../gjr-garch/gjr-garch.js';
import { refusal } from '../markets.fixture.js';
import { merton } from '../merton/merton.js';
import { regimeSwitching } from '../regime-switching/regime-switching.js';
import { estimate } from './estimate.js';
import { logLikelihoodOf, marketOf, MODELS, returnsFrom } from './fits.fixture.js';
import { sampleOf } from './sample.js';

const monthly = (values) => ({ logReturns: Float64Array.from(values), stepsPerYear: 12 });

/** The free numbers of a record of parameters. Of a row of transitions, the chance of leaving is the free one. */
const flatten = (names, record) =>
  names.flatMap((name) => (name === 'transitions' ? [record[name][0][1], record[name][1][0]] : record[name]));

function unflatten(truth, numbers) {
  const rest = [...numbers];
  const take = (name) => {
    if (!Array.isArray(truth[name])) return rest.shift();
    const [a, b] = rest.splice(0, 2);
    return name === 'transitions'
      ? [
          [1 - a, a],
          [b, 1 - b],
        ]
      : [a, b];
  };
  return Object.fromEntries(Object.keys(truth).map((name) => [name, take(name)]));
}

describe.each(MODELS)('$type', (model) => {
  const { plugin, truth } = model;
  const names = Object.keys(truth);

  test.each([12, 252])('recovers its parameters within four standard errors, at %i steps a year', async (steps) => {
    const { parameters, standardErrors, warnings = [] } = await plugin.fit(returnsFrom(plugin, truth, 6000, steps));
    const [fitted, errors] = [flatten(names, parameters), flatten(names, standardErrors)];
    flatten(names, truth).forEach((value, i) => expect(Math.abs(fitted[i] - value)).toBeLessThan(4 * errors[i]));
    expect(warnings).toEqual([]);
  });

  test("the likelihood, its maximum and its curvature are those of the market's own law", async () => {
    const returns = returnsFrom(plugin, truth, 1000);
    const fit = await plugin.fit(returns);
    const [centre, errors] = [flatten(names, fit.parameters), flatten(names, fit.standardErrors)];
    const h = 0.01;
    // In units of one standard error, so the inverse of the information must have ones on its diagonal.
    const at = (i, a, j, b) => {
      const moved = centre.map((x, k) => x + h * errors[k] * (a * Number(k === i) + b * Number(k === j)));
      return logLikelihoodOf(model, unflatten(truth, moved), returns);
    };
    expect(fit.freeParameters).toBe(centre.length);
    expect(at(0, 0, 0, 0)).toBeCloseTo(fit.logLikelihood, 5);
    centre.forEach((_, i) => expect((at(i, 1, i, 0) - at(i, -1, i, 0)) / (2 * h)).toBeCloseTo(0, 2));
    const information = centre.map((_, i) =>
      centre.map((_, j) => (at(i, 1, j, -1) + at(i, -1, j, 1) - at(i, 1, j, 1) - at(i, -1, j, -1)) / (4 * h * h)),
    );
    for (const variance of inverse(new Matrix(information)).diag()) expect(variance).toBeCloseTo(1, 2);
  });

  test('refuses returns that no market could have made', async () => {
    const { logReturns } = returnsFrom(plugin, truth, 100);
    for (const [values, message] of [
      [logReturns.slice(0, 11), /too little data.*at least \d+ returns, and has 11/],
      [logReturns.map(() => 0), /prices are constant/],
      [logReturns.map(() => 0.01), /constant rate/],
      [logReturns.map((x) => 100 * x), /yearly volatility of .*holds prices/],
      [logReturns.map((x) => x + 1), /yearly drift of/],
      [[...logReturns, NaN], /return 101 is NaN/],
    ]) {
      await expect(plugin.fit(monthly(values))).rejects.toEqual(refusal([], message));
    }
  });

  test.each(MODELS)('on a short history of $type, it gives a market or says that it found none', async (source) => {
    const returns = returnsFrom(source.plugin, source.truth, 72);
    const fit = await plugin.fit(returns).catch((error) => error);
    if (fit instanceof Error) return expect(fit).toEqual(refusal([], /does not converge/));
    expect(marketOf(plugin, fit.parameters).spot).toBe(100);
    expect(logLikelihoodOf(model, fit.parameters, returns)).toBeCloseTo(fit.logLikelihood, 3);
    expect(fit.logLikelihood).toBeGreaterThanOrEqual((await blackScholes.fit(returns)).logLikelihood);
  });
});

test('what prices cannot tell is marked as assumed', async () => {
  const returns = returnsFrom(merton, MODELS[1].truth, 100);
  expect(Object.keys((await blackScholes.fit(returns)).assumed)).toEqual(['rate']);
  expect(Object.keys((await merton.fit(returns)).assumed)).toEqual(['rate', 'riskAversion']);
});

test('a weight on its bound has no standard error', async () => {
  // Only falls raise this variance, and rises are made to lower it.
  const { logReturns: shocks } = returnsFrom(blackScholes, { drift: 0, volatility: 0.15 }, 1000);
  const returns = monthly(shocks.map((shock, i) => shock * Math.exp(-8 * (shocks[i - 1] ?? 0))));
  const { parameters, standardErrors, warnings } = await gjrGarch.fit(returns);
  expect([parameters.shockWeight, standardErrors.shockWeight]).toEqual([0, null]);
  expect(parameters.leverageWeight).toBeGreaterThan(2 * standardErrors.leverageWeight);
  expect(warnings).toContainEqual(expect.stringMatching(/^shockWeight lies on the fit's lower bound, at 0/));
});

test('returns whose large moves are always followed by small ones give a constant variance', async () => {
  const returns = monthly(Array.from({ length: 200 }, (_, i) => [0.06, 0.01, -0.06, -0.01][i % 4]));
  const fit = await gjrGarch.fit(returns);
  expect(fit.parameters).toMatchObject({ shockWeight: 0, leverageWeight: 0, varianceWeight: 0 });
  expect(fit.parameters.longRunVariance).toBeCloseTo((12 * (0.06 ** 2 + 0.01 ** 2)) / 2, 6);
  expect(fit.warnings).toEqual([expect.stringContaining('no memory')]);
});

test('symmetric returns with thin tails have no jumps', async () => {
  const { logReturns } = returnsFrom(blackScholes, { drift: 0, volatility: 0.2 }, 50);
  const returns = monthly([...logReturns].flatMap((x) => [Math.tanh(4 * x) / 4, -Math.tanh(4 * x) / 4]));
  const [fit, lognormal] = [await merton.fit(returns), await blackScholes.fit(returns)];
  expect(fit.parameters).toEqual({ ...lognormal.parameters, jumpIntensity: 0, jumpMean: 0, jumpVolatility: 0 });
  expect(fit.standardErrors).toMatchObject({ ...lognormal.standardErrors, jumpIntensity: null });
  expect(fit.warnings).toEqual([expect.stringContaining('jumpIntensity lies on its bound of 0')]);
});

test('stale prices do not draw the diffusion into a spike', async () => {
  const { logReturns } = returnsFrom(blackScholes, { drift: 0, volatility: 0.2 }, 300);
  const fit = await merton.fit(monthly(logReturns.map((x, i) => (i % 3 === 0 ? 0 : x))));
  expect(fit.parameters.volatility).toBeGreaterThan(0.01);
  expect(fit.standardErrors.volatility).toBeNull();
  expect(fit.warnings).toContainEqual(expect.stringMatching(/^volatility lies on the fit's lower bound/));
  const mostlyStale = monthly(logReturns.map((x, i) => (i % 3 === 0 ? x : 0)));
  for (const plugin of [merton, regimeSwitching]) {
    await expect(plugin.fit(mostlyStale)).rejects.toEqual(refusal([], /stale/));
  }
});

test('a likelihood with a ridge in place of a maximum does not converge', () => {
  const sample = sampleOf(returnsFrom(blackScholes, MODELS[0].truth, 20), 'ridge', 1);
  const ridge = (height) => ({
    type: 'ridge',
    unknowns: ['a', 'b', 'c'].map((name) => ({ name, least: -9, most: 9 })),
    starts: [[1, 2, 3]],
    valuesAt: (point) => [...point],
    logLikelihood: ([a, b, c]) => sample.logLikelihood + height - (a + b) ** 2 - c ** 2,
  });
  expect(() => estimate(ridge(10), sample)).toThrow(/the fit of ridge does not converge/);
  expect(estimate(ridge(0.5), sample)).toBeUndefined();
});
