import { definePolicy } from '@longhedge/core';
import { STACK_PROPERTIES, stackPolicy } from './stack.js';

/** Gated recurrent units with a zero initial state. The reset gate acts after the product with the last output. */
export const gru = definePolicy({
  type: 'gru',
  description: 'A recurrent network of GRU layers, which have three quarters of the weights of LSTM layers.',
  schema: { properties: STACK_PROPERTIES },
  create: (parameters) => stackPolicy(parameters, (units) => ({ type: 'gru', units })),
});
