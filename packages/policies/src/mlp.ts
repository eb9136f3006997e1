import { definePolicy } from '@longhedge/core';
import { STACK_PROPERTIES, stackPolicy } from './stack.js';

/** Dense layers, with the same weights on every date. */
export const mlp = definePolicy({
  type: 'mlp',
  description: "A feed-forward network, which sees only the current date's features.",
  schema: {
    properties: {
      ...STACK_PROPERTIES,
      activation: {
        description: 'The function that follows each hidden layer.',
        type: 'string',
        enum: ['relu', 'tanh'],
        default: 'relu',
      },
    },
  },
  create: ({ activation, ...parameters }) => stackPolicy(parameters, (units) => ({ type: 'dense', units, activation })),
});
