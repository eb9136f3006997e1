import { checkTraining, defineStep, demandPaths, TRAINING_SCHEMA } from '@longhedge/core';

/** Trains a network, or solves a baseline. */
export const train = defineStep({
  type: 'train',
  description: 'Trains the network with Adam and keeps the weights that validate best, or solves a baseline.',
  inject: ['training'],
  supports: ['random-rates', 'dividends', 'several-assets'],
  schema: TRAINING_SCHEMA,
  create: (settings) => {
    checkTraining(settings);
    return {
      role: 'trains',
      workload: { training: settings },
      check: ({ market }, policy) => (policy.kind === 'network' ? demandPaths(market, 'train', 'validate') : undefined),
      run: ({ services }) => services.training.train(settings),
    };
  },
  present: async (outcomes) => (await import('./present.js')).present(outcomes),
});
