import { allocatePaths, createRandom } from '@longhedge/core';
import { expectedVolatility } from '../heston/variance.js';
import { errorsAway, MEASURES, onDate, pathsOf, under } from '../markets.fixture.js';
import { assetOf, ASSETS, economyOf, marketOf, ROUGH } from './economies.fixture.js';

const COUNT = 8000;
const CASES = [
  ...Object.keys(ASSETS).map((type) => [type, assetOf(type)]),
  ['heston near a variance of 0', assetOf('heston', ROUGH)],
  ['heston with a fixed variance', assetOf('heston', { volOfVariance: 0 })],
];
const { abs, exp, expm1, log, max, sqrt } = Math;
const logReturns = (paths, asset) => onDate(paths.prices[asset], paths, paths.grid.steps).map((end) => log(end / 100));

/** A year of paths, driven by shocks from a stream of their own. */
function drivenPaths(market, measure, steps, count) {
  const paths = allocatePaths(market, { stepsPerYear: steps, steps }, count);
  const random = createRandom({ seed: 2, purpose: 'test', block: 0 });
  const shocks = paths.prices[0].map(() => random.normal());
  under(measure, market).drive(paths, shocks, random);
  return { ...paths, shocks };
}

/** The covariance of a log-return with its Brownian increment, summed over the steps of a year, by the model. */
function hestonCovariance(model, steps = 1) {
  const { correlation, volOfVariance, meanReversion, variance } = model;
  let sum = 0;
  for (let time = 0.0025; time < 1; time += 0.005) {
    // A shock also moves the later variance, and with it the drift −v/2.
    const drift =
      (correlation * volOfVariance * expm1(-meanReversion * ((1 - time) % (1 / steps)))) / (2 * meanReversion);
    sum += 0.005 * expectedVolatility(model, time, variance) * (1 + drift);
  }
  return sum;
}

describe.each(CASES)('%s', (_, asset) => {
  const market = marketOf(asset);
  const steps = market.frequency ?? 2;

  it.each(MEASURES)('has the same %s law when it is driven', (measure) => {
    const both = [drivenPaths(market, measure, steps, COUNT), pathsOf(market, measure, steps, steps, COUNT)];
    const [driven, free] = both.map((paths) => logReturns(paths, 0));
    for (const f of [(x) => x, abs, (x) => +(x < -0.2), (x) => +(x > 0.15)]) {
      expect(
        errorsAway(
          driven.map((x, i) => f(x) - f(free[i])),
          0,
        ),
      ).toBeLessThan(4);
    }
    for (const name of market.states ?? []) {
      const [one, other] = both.map((paths) => onDate(paths.states[name], paths, steps - 1));
      if (one.some((x, i) => x !== other[i]))
        expect(
          errorsAway(
            one.map((x, i) => x - other[i]),
            0,
          ),
        ).toBeLessThan(4);
    }
  });

  it('is a martingale in an economy, once deflated and with its dividends', () => {
    const economy = economyOf(asset, 0, {
      assets: { stocks: asset, other: assetOf('black-scholes') },
      correlations: { stocks: { rates: -0.6, other: 0.5 } },
    });
    const paths = pathsOf(economy, 'pricing', steps, 3 * steps, COUNT);
    const deflators = onDate(paths.deflators, paths, 3 * steps);
    const values = onDate(paths.prices[0], paths, 3 * steps).map((price, i) => price * deflators[i] * exp(0.06));
    expect(errorsAway(values, 100)).toBeLessThan(4);
  });

  it.each(MEASURES)("has the %s covariance with another asset that its model's volatility implies", (measure) => {
    const economy = economyOf(asset, 0, {
      rates: undefined,
      assets: { stocks: asset, other: assetOf('black-scholes') },
      correlations: { stocks: { other: 0.8 } },
    });
    const paths = pathsOf(economy, measure, steps, steps, COUNT);
    const [own, other] = [0, 1].map((index) => logReturns(paths, index));
    const centre = other.reduce((sum, x) => sum + x) / COUNT;
    const products = own.map((x, i) => (x * (other[i] - centre)) / (0.8 * 0.16));
    let expected = asset.volatility ?? (asset.volOfVariance === undefined ? 0 : hestonCovariance(asset));
    // The long-run law of the regimes is 15 : 4.
    if (asset.volatilities) expected = (15 * 0.11 + 4 * 0.22) / 19;
    if (asset.type === 'gjr-garch') {
      // By Stein's lemma, the covariance with a normal shock is the mean slope in it.
      const plain = marketOf(asset, { rate: 0.015 });
      const base = drivenPaths(plain, measure, steps, COUNT);
      const before = logReturns(base, 0);
      under(measure, plain).drive(
        base,
        base.shocks.map((shock) => shock + 1e-6 / sqrt(steps)),
      );
      expected = logReturns(base, 0).reduce((sum, x, i) => sum + (x - before[i]) / 1e-6, 0) / COUNT;
    }
    expect(errorsAway(products, expected)).toBeLessThan(4);
  });
});

it.each([-0.9, 0, 0.7])('heston keeps that covariance in its exponential branch, at rho %d', (correlation) => {
  const [steps, count] = [20, 30_000];
  const model = assetOf('heston', { ...ROUGH, correlation, variance: 0.002, drift: 0 });
  const {
    prices: [price],
    states,
    shocks,
  } = drivenPaths(marketOf(model), 'real-world', steps, count);
  expect(states.variance.filter((variance) => variance === 0).length).toBeGreaterThan((steps * count) / 2);
  const products = new Float64Array(count);
  for (let at = count; at < price.length; at++) {
    products[at % count] += (log(price[at] / price[at - count]) * shocks[at]) / sqrt(steps);
  }
  expect(errorsAway(products, hestonCovariance(model, steps))).toBeLessThan(4);
});

it.each(CASES.filter(([, { volatility, volOfVariance }]) => !volatility && volOfVariance !== 0))(
  'the mean volatility of %s is that of its paths',
  (_, asset) => {
    const market = marketOf(asset);
    const paths = pathsOf(market, 'pricing', 12, 9, COUNT);
    const ahead = market.pricing.meanVolatility(0.25, 0.5 + 1 / 24);
    const soon = market.pricing.meanVolatility(0.25, 0.5);
    const gaps = onDate(paths.prices[0], paths, 0).map((_, path) => {
      const { variance, 'pricing-belief-1': belief } = paths.states;
      const [then, later] = [3 * COUNT + path, 9 * COUNT + path];
      const realised = belief ? 0.22 - 0.11 * belief[later] : sqrt(max(variance[later], 0));
      // A model with steps is asked about the middle of one.
      return realised - (market.frequency ? ahead : soon)(paths.states, then);
    });
    expect(errorsAway(gaps, 0)).toBeLessThan(4);
  },
);
