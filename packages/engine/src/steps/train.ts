import { defineStep, demandPaths } from '@longhedge/core';
import { checkSettings, RECIPE_SCHEMA } from '../training/recipe.js';

/** Trains a network, or solves a baseline. */
export const train = defineStep({
  type: 'train',
  description: 'Trains the network with Adam and keeps the weights that validate best, or solves a baseline.',
  schema: RECIPE_SCHEMA,
  create: (settings) => {
    checkSettings(settings);
    return {
      role: 'trains',
      check: ({ market }, policy) => (policy.kind === 'network' ? demandPaths(market, 'train', 'validate') : undefined),
      run: (context) => context.train(settings),
    };
  },
});
