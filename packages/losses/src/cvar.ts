import { defineLoss } from '@longhedge/core';
import { tailMean } from './tail-mean.js';

/** Conditional value at risk of the error at maturity. */
export const cvar = defineLoss({
  type: 'cvar',
  description: 'Conditional value at risk: the mean of the worst hedging errors. Needs limits, or no risk premium.',
  schema: {
    properties: {
      level: {
        description: 'The share of paths that lie outside the tail, as a decimal: 0.95 averages the worst 5%.',
        type: 'number',
        exclusiveMinimum: 0,
        maximum: 0.9999,
        default: 0.95,
      },
    },
  },
  create: ({ level }) => tailMean('cvar', level),
});
