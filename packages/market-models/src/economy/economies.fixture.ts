import { hullWhite } from '../hull-white/hull-white.js';
import markets, { economy } from '../index.js';

const DIFFUSION = { spot: 100, drift: 0.06, volatility: 0.16 };
const JUMPS = { jumpIntensity: 0.1, jumpMean: -0.2, jumpVolatility: 0.15, riskAversion: -1.5 };
const HESTON = {
  spot: 100,
  drift: 0.06,
  variance: 0.04,
  meanReversion: 1.5,
  longRunVariance: 0.04,
  volOfVariance: 0.5,
  correlation: -0.7,
};

/** An asset of each parametric market. */
export const ASSETS = {
  'black-scholes': DIFFUSION,
  merton: { ...DIFFUSION, ...JUMPS },
  kou: { ...DIFFUSION, jumpIntensity: 1, upProbability: 0.3, upJumpMean: 0.05, downJumpMean: 0.1, riskAversion: 0 },
  heston: HESTON,
  bates: { ...HESTON, ...JUMPS },
  'regime-switching': {
    spot: 100,
    drifts: [0.13, -0.1],
    volatilities: [0.11, 0.22],
    transitions: [
      [0.96, 0.04],
      [0.15, 0.85],
    ],
    stepsPerYear: 12,
  },
  'gjr-garch': {
    spot: 100,
    drift: 0.06,
    stepsPerYear: 12,
    longRunVariance: 0.03,
    shockWeight: 0.04,
    leverageWeight: 0.2,
    varianceWeight: 0.75,
  },
};
/** Changes to `heston` that keep its variance mostly near 0, in the exponential branch of the scheme. */
export const ROUGH = { meanReversion: 0.5, volOfVariance: 1, correlation: -0.9 };
export const RATES = { type: 'hull-white', meanReversion: 0.08, volatility: 0.012, termPremium: 0 };

export const assetOf = (type, changes = {}) => ({ type, ...ASSETS[type], dividendYield: 0.02, ...changes });
export const marketOf = (block, supplied = { rate: 0.03 }) =>
  markets.find(({ type }) => type === block.type).create({ ...block, ...supplied }, { data: undefined });

/** An economy of one asset, `stocks`, unless `changes` say otherwise. `alter` may change the models that it makes. */
export function economyOf(stocks, correlation, changes = {}, alter = {}) {
  const { market = (model) => model, rates = (model) => model } = alter;
  const curve = { zeroRates: { 1: 0.02, 5: 0.03, 10: 0.035, 30: 0.04 } };
  return economy.create(
    { curve, rates: RATES, assets: { stocks }, correlations: { stocks: { rates: correlation } }, ...changes },
    {
      createMarket: (block, supplied) => market(marketOf(block, supplied), block),
      createRates: (block, today) => rates(hullWhite.create(block, { curve: today })),
    },
  );
}
