import { allocatePaths } from '@longhedge/core';
import { blackScholes } from '../black-scholes/black-scholes.js';
import { gjrGarch } from '../gjr-garch/gjr-garch.js';
import { growingAt, mixture } from '../jump-diffusion/jump-diffusion.js';
import { pathsOf } from '../markets.fixture.js';
import { merton } from '../merton/merton.js';
import { regimeSwitching } from '../regime-switching/regime-switching.js';

export const marketOf = (plugin, parameters) =>
  plugin.create({ spot: 100, rate: 0.03, riskAversion: 1, ...parameters }, { data: undefined });

/** Synthetic returns: one path of a market. */
export function returnsFrom(plugin, parameters, steps, stepsPerYear = 12) {
  const [prices] = pathsOf(
    marketOf(plugin, { ...parameters, stepsPerYear }),
    'real-world',
    stepsPerYear,
    steps,
    1,
  ).prices;
  return { logReturns: prices.slice(1).map((price, i) => Math.log(price / prices[i])), stepsPerYear };
}

const normal = (x, mean, deviation) =>
  Math.exp(-(((x - mean) / deviation) ** 2) / 2) / deviation / Math.sqrt(2 * Math.PI);
const lognormal = (x, drift, variance, steps) => normal(x, (drift - variance / 2) / steps, Math.sqrt(variance / steps));

/** The states that the market itself works out from the prices. */
function observed(plugin, parameters, { logReturns, stepsPerYear }) {
  const market = marketOf(plugin, { ...parameters, stepsPerYear });
  const paths = allocatePaths(market, { stepsPerYear, steps: logReturns.length }, 1);
  const [prices] = paths.prices;
  prices[0] = 100;
  logReturns.forEach((value, i) => (prices[i + 1] = prices[i] * Math.exp(value)));
  market.observe(paths);
  return paths.states;
}

/** For each model: parameters to simulate, and the density of each return, from the code that the market runs. */
export const MODELS = [
  {
    plugin: blackScholes,
    truth: { drift: 0.1, volatility: 0.4 },
    density: (p, returns) => (x) => lognormal(x, p.drift, p.volatility ** 2, returns.stepsPerYear),
  },
  {
    plugin: merton,
    truth: { drift: 0.1, volatility: 0.15, jumpIntensity: 1, jumpMean: -0.2, jumpVolatility: 0.15 },
    density(p, { stepsPerYear }) {
      const jumps = { intensity: p.jumpIntensity, mean: p.jumpMean, volatility: p.jumpVolatility };
      const parts = mixture(growingAt(p.drift, p.volatility, jumps), 1 / stepsPerYear);
      return (x) => parts.reduce((sum, { weight, mean, deviation }) => sum + weight * normal(x, mean, deviation), 0);
    },
  },
  {
    plugin: regimeSwitching,
    truth: {
      drifts: [0.2, -0.3],
      volatilities: [0.1, 0.3],
      transitions: [
        [0.95, 0.05],
        [0.15, 0.85],
      ],
    },
    density(p, returns) {
      const belief = observed(regimeSwitching, p, returns)['belief-1'];
      const given = (x, k) => lognormal(x, p.drifts[k], p.volatilities[k] ** 2, returns.stepsPerYear);
      return (x, i) => belief[i] * given(x, 0) + (1 - belief[i]) * given(x, 1);
    },
  },
  {
    plugin: gjrGarch,
    truth: { drift: 0.1, longRunVariance: 0.03, shockWeight: 0.06, leverageWeight: 0.15, varianceWeight: 0.75 },
    density(p, returns) {
      const { variance } = observed(gjrGarch, p, returns);
      return (x, i) => lognormal(x, p.drift, variance[i], returns.stepsPerYear);
    },
  },
].map((model) => ({ ...model, type: model.plugin.type }));

export function logLikelihoodOf({ density }, parameters, returns) {
  const at = density(parameters, returns);
  return returns.logReturns.reduce((sum, x, i) => sum + Math.log(at(x, i)), 0);
}
