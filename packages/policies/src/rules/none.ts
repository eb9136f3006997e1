import { definePolicy } from '@longhedge/core';

/** The unhedged position. */
export const none = definePolicy({
  type: 'none',
  description: 'No hedge: the capital stays in cash.',
  supports: ['random-rates', 'dividends', 'several-assets'],
  create: () => ({
    kind: 'rule',
    solve: () => ({ data: null }),
    rule: () => (_observation, positions) => {
      for (const units of positions) units.fill(0);
    },
  }),
});
