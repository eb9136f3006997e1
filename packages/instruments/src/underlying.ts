import { defineInstrument } from '@longhedge/core';
import { FRICTION_PROPERTIES, frictions } from './frictions.js';

/** The market's first asset. It pays no dividend and never expires. */
export const underlying = defineInstrument({
  type: 'underlying',
  description: 'The underlying asset itself.',
  schema: { properties: FRICTION_PROPERTIES },
  create: (parameters, { schedule: { periods, stride } }) => ({
    label: 'underlying',
    ...frictions(parameters),
    expires: () => false,
    quote({ count, prices }, { begin, end, delta }): void {
      const price = prices[0];
      for (let period = 0; period < periods; period++) {
        const row = period * count;
        const from = row * stride;
        const to = from + stride * count;
        for (let path = 0; path < count; path++) {
          begin[row + path] = price[from + path];
          end[row + path] = price[to + path];
        }
      }
      delta?.fill(1);
    },
    reduced: () => ({ begin: 1, delta: 1, end: (growth) => growth }),
  }),
});
