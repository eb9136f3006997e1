import { defineStep } from '@longhedge/core';
import { perform } from '../runs.fixture.js';

/** The service `revaluation` of a small run, as a step that injects it gets it. */
export async function serviceOf(changes) {
  let service;
  const step = defineStep({
    type: 'keep',
    description: 'For a test.',
    inject: ['revaluation'],
    supports: ['random-rates', 'dividends', 'several-assets'],
    create: () => ({
      worksUnhedged: true,
      run: async ({ services }) => {
        service = services.revaluation;
        return {};
      },
    }),
  });
  await perform({ plugins: [step], policy: { type: 'none' }, steps: { keep: {} }, ...changes });
  return service;
}
