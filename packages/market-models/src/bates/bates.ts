import { defineMarket } from '@longhedge/core';
import { calibrationOf, NORMAL_JUMP_RANGES, VARIANCE_RANGES } from '../calibration/ranges.js';
import { HESTON_SCHEMA } from '../heston/heston.js';
import { impliedVariance } from '../heston/implied.js';
import { hestonOptions } from '../heston/options.js';
import { hestonSimulator } from '../heston/simulation.js';
import { growingAt, type Jumps } from '../jump-diffusion/jump-diffusion.js';
import { withJumps } from '../jump-diffusion/with-jumps.js';
import { JUMP_PROPERTIES, jumpsOf } from '../merton/merton.js';
import { flatDiscount } from '../shared/discount.js';
import type { Driven } from '../shared/driven.js';
import { batesTransform } from './transform.js';

/** Heston's variance with Merton's jumps, which are independent of it. `drift` includes the jumps. */
export const bates = defineMarket({
  type: 'bates',
  description: 'Prices with the random variance of heston and the jumps of merton.',
  schema: {
    properties: { ...HESTON_SCHEMA.properties, ...JUMP_PROPERTIES },
    required: [...HESTON_SCHEMA.required, 'jumpIntensity', 'jumpMean', 'jumpVolatility'],
  },
  volatilities: { variance: 'variance', longRunVariance: 'variance' },
  create(model) {
    const { real, priced } = jumpsOf(model);
    const simulator = (growth: number, jumps: Jumps): Driven =>
      withJumps(
        hestonSimulator(model, growingAt(growth, 0, jumps).logDrift),
        jumps.intensity,
        (count, random) => count * jumps.mean + Math.sqrt(count) * jumps.volatility * random.normal(),
      );
    return {
      spot: model.spot,
      states: ['variance'],
      implied: impliedVariance(model, priced),
      riskNeutral:
        model.drift === model.rate &&
        real.intensity === priced.intensity &&
        (real.intensity === 0 || real.mean === priced.mean),
      discount: flatDiscount(model.rate),
      ...simulator(model.drift, real),
      pricing: {
        ...simulator(model.rate, priced),
        ...hestonOptions(
          model,
          (years, variance) => batesTransform(model, priced, years, variance),
          priced.intensity * (priced.mean ** 2 + priced.volatility ** 2),
        ),
      },
    };
  },
  calibration: calibrationOf(VARIANCE_RANGES, NORMAL_JUMP_RANGES),
});
