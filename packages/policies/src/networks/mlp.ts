import { definePolicy } from '@longhedge/core';
import { DENSE_PROPERTIES, stackPolicy } from './stack.js';

/** Dense layers, with the same weights on every date. */
export const mlp = definePolicy({
  type: 'mlp',
  description: "A feed-forward network, which sees only the current date's features.",
  schema: { properties: DENSE_PROPERTIES },
  create: ({ activation, ...parameters }) => stackPolicy(parameters, (units) => ({ type: 'dense', units, activation })),
});
