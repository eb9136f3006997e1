import { defineMarket, type Paths } from '@longhedge/core';
import { flatDiscount } from '../shared/discount.js';
import { drivenBy, type Driven } from '../shared/driven.js';
import { DIFFUSION_PROPERTIES, STEPS_PER_YEAR } from '../shared/parameters.js';
import { checkedLaw, checkLength, stationaryLaw } from './chain.js';
import { regimeOptions } from './options.js';
import { filterBeliefs, regimePrices, type Regimes } from './paths.js';

const EACH_REGIME = { type: 'array', minItems: 1, maxItems: 32 } as const;
const LAW = { ...EACH_REGIME, items: { type: 'number', minimum: 0, maximum: 1 } } as const;

/**
 * A hidden Markov chain picks the drift and volatility of each step. The pricing measure has the rate in place of
 * every drift. The same prices lead to other beliefs under it, so each measure has its own filter.
 */
export const regimeSwitching = defineMarket({
  type: 'regime-switching',
  description: 'Lognormal prices whose drift and volatility switch between hidden regimes.',
  schema: {
    properties: {
      spot: DIFFUSION_PROPERTIES.spot,
      rate: DIFFUSION_PROPERTIES.rate,
      drifts: {
        ...EACH_REGIME,
        description:
          'The real-world growth of the expected price in each regime, as yearly decimals, continuously compounded.',
        items: { type: 'number', minimum: -100, maximum: 100 },
        usual: [-1, 1],
      },
      volatilities: {
        ...EACH_REGIME,
        description: 'The volatility in each regime, as yearly decimals: 0.15 is 15%.',
        items: { type: 'number', minimum: 0.001, maximum: 100 },
        usual: DIFFUSION_PROPERTIES.volatility.usual,
      },
      transitions: {
        ...EACH_REGIME,
        description:
          'Row i holds the probabilities of going from regime i to each regime in one model step, and sums to 1.',
        items: LAW,
      },
      probabilities: {
        ...LAW,
        description: "The probability of each regime in the first step. The chain's long-run law when left out.",
      },
      stepsPerYear: { ...STEPS_PER_YEAR, default: 12 },
    },
    required: ['rate', 'drifts', 'volatilities', 'transitions'],
  },
  volatilities: { volatilities: 'volatility' },
  create({ spot, rate, drifts, volatilities, transitions: rows, probabilities, stepsPerYear }) {
    const size = volatilities.length;
    checkLength(drifts, size, 'drifts', ['drifts']);
    checkLength(rows, size, 'transitions', ['transitions']);
    const transitions = rows.map((row, i) => checkedLaw(row, size, `row ${i + 1} of transitions`, ['transitions', i]));
    const start = probabilities
      ? checkedLaw(probabilities, size, 'probabilities', ['probabilities'])
      : stationaryLaw(transitions);
    const named = (prefix: string): string[] => drifts.slice(1).map((_, i) => `${prefix}-${i + 1}`);
    const real: Regimes = { stepsPerYear, drifts, volatilities, transitions, start, names: named('belief') };
    const priced: Regimes = { ...real, drifts: drifts.map(() => rate), names: named('pricing-belief') };
    const observe = (paths: Paths): void => {
      filterBeliefs(paths, real);
      filterBeliefs(paths, priced);
    };
    const simulator = (regimes: Regimes): Driven => {
      const fillPrices = regimePrices(spot, regimes);
      return drivenBy((paths, shocks, random) => {
        fillPrices(paths, shocks, random);
        observe(paths);
      });
    };
    return {
      spot,
      states: [...real.names, ...priced.names],
      frequency: stepsPerYear,
      riskNeutral: drifts.every((drift) => drift === rate),
      discount: flatDiscount(rate),
      observe,
      ...simulator(real),
      pricing: { ...simulator(priced), ...regimeOptions(rate, priced) },
    };
  },
  fit: async (returns) => (await import('./fit.js')).fitRegimeSwitching(returns),
});
