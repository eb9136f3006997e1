import { definePolicy } from '@longhedge/core';
import { STACK_PROPERTIES, stackPolicy } from './stack.js';

/** The network of Carbonneau (2020): LSTM layers with true sigmoid gates and a zero initial state. */
export const lstm = definePolicy({
  type: 'lstm',
  description: 'A recurrent network of LSTM layers, which can remember earlier dates.',
  schema: { properties: STACK_PROPERTIES },
  create: (parameters) => stackPolicy(parameters, (units) => ({ type: 'lstm', units })),
});
