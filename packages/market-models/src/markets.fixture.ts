import { readFileSync } from 'node:fs';
import { allocatePaths, createRandom } from '@longhedge/core';
import { blackScholes } from './black-scholes/black-scholes.js';
import { gjrGarch } from './gjr-garch/gjr-garch.js';
import { heston } from './heston/heston.js';
import { merton } from './merton/merton.js';
import { regimeSwitching } from './regime-switching/regime-switching.js';

export const DIFFUSION = { spot: 100, rate: 0.03, drift: 0.1, volatility: 0.15 };
export const JUMPS = { jumpIntensity: 0.1, jumpMean: -0.2, jumpVolatility: 0.15, riskAversion: -1.5 };

const context = { data: undefined };
export const blackScholesMarket = (changes = {}) => blackScholes.create({ ...DIFFUSION, ...changes }, context);
export const mertonMarket = (changes = {}) => merton.create({ ...DIFFUSION, ...JUMPS, ...changes }, context);

const COMMON = { spot: 100, rate: 0.03, drift: 0.1 };
export const HESTON = {
  ...COMMON,
  variance: 0.04,
  meanReversion: 1.5,
  longRunVariance: 0.04,
  volOfVariance: 0.5,
  correlation: -0.7,
};
const REGIMES = {
  drifts: [0.2, -0.3],
  volatilities: [0.1, 0.3],
  transitions: [
    [0.95, 0.05],
    [0.15, 0.85],
  ],
  stepsPerYear: 12,
};
const GARCH = { stepsPerYear: 12, longRunVariance: 0.03, shockWeight: 0.04, leverageWeight: 0.2, varianceWeight: 0.75 };
export const hestonMarket = (changes = {}) => heston.create({ ...HESTON, ...changes }, context);
export const regimeMarket = (changes = {}) => regimeSwitching.create({ ...COMMON, ...REGIMES, ...changes }, context);
export const garchMarket = (changes = {}) => gjrGarch.create({ ...COMMON, ...GARCH, ...changes }, context);

/** The paper's two markets, under their names in the reference data. */
export const PAPER_MARKETS = { bsm: blackScholesMarket(), mjd: mertonMarket() };

export const testWithReference = testNeeding('the reference data', sharedFolder);
export const readExact = () => JSON.parse(readFileSync(`${sharedFolder}/reference/exact.json`, 'utf8'));

export const quote = (market, right, strike, years, spot = 100) =>
  market.pricing.option({ right, strike, years, spot, time: 0, state: {} });

export function simulate(dynamics, grid, count, random = createRandom({ seed: 1, purpose: 'test', block: 0 })) {
  const paths = allocatePaths({}, grid, count);
  paths.prices[0].fill(NaN);
  dynamics.simulate(paths, random);
  return paths.prices[0];
}

export const expectation = ({ logReturns, weights }, f) => weights.reduce((sum, w, i) => sum + w * f(logReturns[i]), 0);

/** How many standard errors the mean of a sample lies from `expected`. */
export function errorsAway(sample, expected) {
  const mean = sample.reduce((sum, x) => sum + x, 0) / sample.length;
  const variance = sample.reduce((sum, x) => sum + (x - mean) ** 2, 0) / (sample.length - 1);
  return Math.abs(mean - expected) / Math.sqrt(variance / sample.length);
}

/** Moments of a Merton step, straight from the model's definition. */
export function mertonMoments(changes, measure, years) {
  const p = { ...DIFFUSION, ...JUMPS, ...changes };
  const aversion = measure === 'pricing' ? 1 - p.riskAversion : 0;
  const growth = measure === 'pricing' ? p.rate : p.drift;
  const jumpVariance = p.jumpVolatility ** 2;
  const jumpMean = p.jumpMean - aversion * jumpVariance;
  const intensity = p.jumpIntensity * Math.exp(-aversion * (p.jumpMean - 0.5 * aversion * jumpVariance));
  const drift = growth - intensity * Math.expm1(jumpMean + jumpVariance / 2) - p.volatility ** 2 / 2;
  return {
    mean: (drift + intensity * jumpMean) * years,
    variance: (p.volatility ** 2 + intensity * (jumpMean ** 2 + jumpVariance)) * years,
    growth: Math.exp(growth * years),
    squaredGrowth: Math.exp(
      (2 * drift + 2 * p.volatility ** 2 + intensity * Math.expm1(2 * jumpMean + 2 * jumpVariance)) * years,
    ),
  };
}

/** Settings that strain a different part of the numerics each: a name, changes to the paper's market, a step. */
export const STEPS = [
  ['a year', {}, 1],
  ['a month', {}, 1 / 12],
  ['a day', {}, 1 / 252],
  ['a day with a very narrow diffusion', { volatility: 0.01 }, 1 / 252],
  ['no diffusion', { volatility: 0 }, 1],
  ['no jumps', { jumpIntensity: 0, volatility: 0.4 }, 1],
  ['jumps of one size', { jumpVolatility: 0, jumpIntensity: 2, volatility: 0.02 }, 1],
  ['jumps of one size alone', { jumpVolatility: 0, jumpIntensity: 2, volatility: 0 }, 1],
  ['large upward jumps', { jumpMean: 0.3, jumpVolatility: 0.3, jumpIntensity: 0.5 }, 1],
  ['2,000 jumps a step', { jumpIntensity: 2000, jumpMean: -0.001, jumpVolatility: 0.004 }, 1],
];

export const MEASURES = ['real-world', 'pricing'];
export const under = (measure, market) => (measure === 'pricing' ? market.pricing : market);

export function pathsOf(market, measure, stepsPerYear, steps, count) {
  const paths = allocatePaths(market, { stepsPerYear, steps }, count);
  for (const values of [...paths.prices, ...Object.values(paths.states)]) values.fill(NaN);
  under(measure, market).simulate(paths, createRandom({ seed: 1, purpose: 'test', block: 0 }));
  return paths;
}

export const onDate = (values, { count }, date) => values.subarray(date * count, (date + 1) * count);

/** The prepared quotes of one date. `terms` holds a `strike` or a `moneyness`. */
export function quoteAll(market, paths, date, terms) {
  const strikes = onDate(paths.prices[0], paths, date).map((spot) => terms.strike ?? terms.moneyness * spot);
  const into = { price: new Float64Array(paths.count), delta: new Float64Array(paths.count) };
  market.pricing.prepare({ time: date / paths.grid.stepsPerYear, ...terms })(paths, date, strikes, into);
  return { ...into, strikes };
}

export const refusal = (key, message) =>
  expect.objectContaining({ name: 'InputError', key, message: expect.stringMatching(message) });
