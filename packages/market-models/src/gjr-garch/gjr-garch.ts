import { defineMarket, InputError } from '@longhedge/core';
import { garchMeanVolatility } from './mean-volatility.js';
import { garchOptions } from './options.js';
import { HIGHEST_VARIANCE, runRecursion, type Garch } from './paths.js';
import { flatDiscount } from '../shared/discount.js';
import { drivenBy, type Driven } from '../shared/driven.js';
import { DIFFUSION_PROPERTIES, LONG_RUN_VARIANCE, STEPS_PER_YEAR } from '../shared/parameters.js';

const { spot, rate, drift } = DIFFUSION_PROPERTIES;
const HIGHEST_PERSISTENCE = 0.999999;

type Weights = Pick<Garch, 'shockWeight' | 'leverageWeight' | 'varianceWeight'>;

/**
 * The share of a high variance that is expected to last one more step. The pricing measure moves each shock by a
 * fixed amount, which is nothing beside a high variance, so one bound makes the variance stationary under both.
 */
function persistenceOf({ shockWeight, leverageWeight, varianceWeight }: Weights): number {
  if (shockWeight + leverageWeight < 0) {
    throw new InputError(
      `leverageWeight is ${leverageWeight}, below minus the shockWeight of ${shockWeight}, so a fall could make the variance negative`,
      { key: 'leverageWeight' },
    );
  }
  const persistence = shockWeight + leverageWeight / 2 + varianceWeight;
  if (persistence <= HIGHEST_PERSISTENCE) return persistence;
  throw new InputError(
    `shockWeight + leverageWeight / 2 + varianceWeight is ${Number(persistence.toPrecision(9))}, but may be at most ` +
      `${HIGHEST_PERSISTENCE}: from 1 on the variance is not stationary, under the real-world or the pricing measure`,
    { key: 'varianceWeight' },
  );
}

/** Each step's variance follows from the last one and from the last shock, and falls raise it more than rises. */
export const gjrGarch = defineMarket({
  type: 'gjr-garch',
  description: 'Prices whose variance follows their own past shocks, and rises most after a fall.',
  schema: {
    properties: {
      spot,
      rate,
      drift,
      stepsPerYear: STEPS_PER_YEAR,
      longRunVariance: LONG_RUN_VARIANCE,
      variance: {
        type: 'number',
        description: 'The variance of the first step, a yearly decimal. The long-run variance when left out.',
        minimum: 1e-6,
        maximum: HIGHEST_VARIANCE,
      },
      shockWeight: {
        type: 'number',
        description: "Alpha, the weight of a step's squared shock in the next variance, a pure number.",
        minimum: 0,
        maximum: 1,
      },
      leverageWeight: {
        type: 'number',
        description: 'Gamma, the extra weight of a squared shock that is negative, a pure number. 0 gives plain GARCH.',
        minimum: -1,
        maximum: 2,
      },
      varianceWeight: {
        type: 'number',
        description: "Beta, the weight of a step's variance in the next, a pure number.",
        minimum: 0,
        maximum: 1,
      },
    },
    required: ['rate', 'drift', 'stepsPerYear', 'longRunVariance', 'shockWeight', 'leverageWeight', 'varianceWeight'],
  },
  volatilities: { variance: 'variance', longRunVariance: 'variance' },
  create({ longRunVariance, variance = longRunVariance, ...rest }) {
    const model: Garch = { ...rest, variance, baseVariance: longRunVariance * (1 - persistenceOf(rest)) };
    const growingAt = (growth: number): Driven =>
      drivenBy((paths, shocks, random) => runRecursion(model, paths, { growth, shocks, random }));
    return {
      spot: model.spot,
      states: ['variance', 'shock'],
      frequency: model.stepsPerYear,
      riskNeutral: model.drift === model.rate,
      discount: flatDiscount(model.rate),
      observe: (paths) => runRecursion(model, paths),
      ...growingAt(model.drift),
      pricing: {
        ...growingAt(model.rate),
        meanVolatility: garchMeanVolatility(model),
        ...garchOptions(model),
      },
    };
  },
  fit: async (returns) => (await import('./fit.js')).fitGjrGarch(returns),
});
