import { defineStep, InputError } from '@longhedge/core';

/** The claim's price under the pricing measure, and today's quotes. */
export const price = defineStep({
  type: 'price',
  description: "The claim's risk-neutral price, its benefits and fees apart, its fair fee, and today's quotes.",
  inject: ['valuation'],
  supports: ['random-rates', 'dividends', 'several-assets'],
  schema: {
    properties: {
      paths: {
        description:
          'Monte Carlo paths. Left out, they are those behind a risk-neutral capital: 4,000,000, or fewer on a grid ' +
          'of more than 10 steps and for a costly book.',
        type: 'integer',
        minimum: 2,
        maximum: 1e9,
      },
      fairFee: {
        description:
          'Whether to find the fair fee of a claim that takes one, and the fair cap of one that has a cap. Unless ' +
          'paths is given, it takes as many as a standard error of 0.2 basis points needs, or 2 for the cap.',
        type: 'boolean',
        default: true,
      },
    },
  },
  create: ({ paths, fairFee }) => ({
    worksUnhedged: true,
    check: ({ market }) => {
      if (!market.pricing) throw new InputError('the market has no pricing measure, so the claim has no price');
    },
    run: ({ services }) => services.valuation.price({ paths, fairFee }),
  }),
  present: async (outcomes) => (await import('./present.js')).present(outcomes),
});
