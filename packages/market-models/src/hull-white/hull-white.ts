import { defineRates } from '@longhedge/core';
import { bond, impliedRate } from './bonds.js';
import { integrals } from './integrals.js';
import { integralVariance } from './model.js';
import { simulator } from './simulation.js';

/** Hull and White (1990): dr = (θ(t) − a r) dt + σ dW, with θ chosen so that the model reprices today's curve. */
export const hullWhite = defineRates({
  type: 'hull-white',
  description: "A normal short rate that reverts to a mean, and fits today's curve exactly.",
  schema: {
    properties: {
      meanReversion: {
        type: 'number',
        description: 'The rate a year at which a shock to the short rate dies away. At 0 the curve moves in parallel.',
        minimum: 0,
        maximum: 100,
      },
      volatility: {
        type: 'number',
        description: 'The yearly standard deviation of shocks to the short rate, a decimal: 0.01 is 100 basis points.',
        minimum: 0,
        maximum: 0.2,
        usual: [0, 0.04],
      },
      termPremium: {
        type: 'number',
        description:
          'What a very long bond is expected to earn over cash, a yearly decimal. Real-world rates revert to a level ' +
          'that is this much lower than under the pricing measure.',
        minimum: -0.2,
        maximum: 0.2,
        default: 0,
        usual: [-0.03, 0.05],
      },
    },
    required: ['meanReversion', 'volatility'],
  },
  create({ meanReversion, volatility, termPremium }, { curve }) {
    const model = { curve, meanReversion, volatility };
    return {
      states: ['rate'],
      simulate: simulator(model, termPremium),
      pricing: { simulate: simulator(model, 0) },
      bond: (time, payments) => bond(model, time, payments),
      observe: (time, real, tenor) => ({ rate: impliedRate(model, time, tenor, real.discount(tenor)) }),
      cashRisk: (_, years) => ({
        variance: integralVariance(model, years),
        covariance: volatility * integrals(meanReversion, years).first,
      }),
    };
  },
  fitCurves: async (history) => (await import('./fit.js')).fitHullWhite(history),
});
