import { defineMarket } from '@longhedge/core';
import { calibrationOf, VARIANCE_RANGES } from '../calibration/ranges.js';
import { impliedVariance } from './implied.js';
import { hestonOptions } from './options.js';
import { hestonSimulator } from './simulation.js';
import { hestonTransform } from './transform.js';
import { flatDiscount } from '../shared/discount.js';
import { DIFFUSION_PROPERTIES, LONG_RUN_VARIANCE } from '../shared/parameters.js';

const { spot, rate, drift } = DIFFUSION_PROPERTIES;

export const HESTON_SCHEMA = {
  properties: {
    spot,
    rate,
    drift,
    variance: {
      type: 'number',
      description: "Today's variance, a yearly decimal: 0.04 is a volatility of 20%.",
      minimum: 0,
      maximum: 4,
      usual: [0, 1],
    },
    meanReversion: {
      type: 'number',
      description: 'Kappa, the rate a year at which the variance returns to its long-run level.',
      minimum: 0.001,
      maximum: 100,
    },
    longRunVariance: LONG_RUN_VARIANCE,
    volOfVariance: {
      type: 'number',
      description: 'Xi, the volatility of the variance, a yearly decimal. At 0 the variance is not random.',
      minimum: 0,
      maximum: 5,
    },
    correlation: {
      type: 'number',
      description: 'Rho, the correlation of the shocks to the price and to the variance, a pure number.',
      minimum: -0.999,
      maximum: 0.999,
    },
  },
  required: ['rate', 'drift', 'variance', 'meanReversion', 'longRunVariance', 'volOfVariance', 'correlation'],
} as const;

/** dS / S = μ dt + √v dW and dv = κ (θ − v) dt + ξ √v dB. The pricing measure has the rate in place of μ. */
export const heston = defineMarket({
  type: 'heston',
  description: 'Prices whose variance is random, reverts to a mean, and moves with the price.',
  schema: HESTON_SCHEMA,
  volatilities: { variance: 'variance', longRunVariance: 'variance' },
  create(model) {
    return {
      spot: model.spot,
      states: ['variance'],
      implied: impliedVariance(model),
      riskNeutral: model.drift === model.rate,
      discount: flatDiscount(model.rate),
      ...hestonSimulator(model, model.drift),
      pricing: {
        ...hestonSimulator(model, model.rate),
        ...hestonOptions(model, (years, variance) => hestonTransform(model, years, variance)),
      },
    };
  },
  calibration: calibrationOf(VARIANCE_RANGES),
});
