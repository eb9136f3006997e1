import { checkTraining, defineStep, demandPaths, InputError, TRAINING_SCHEMA } from '@longhedge/core';

/** Trains a network, or solves a baseline. */
export const train = defineStep({
  type: 'train',
  description: 'Trains the network with Adam and keeps the weights that validate best, or solves a baseline.',
  inject: ['training'],
  supports: ['random-rates', 'dividends', 'several-assets'],
  schema: {
    properties: {
      ...TRAINING_SCHEMA.properties,
      from: {
        description:
          "A stored policy whose weights the network starts from: a run's folder, its policy.json, or a study's folder. " +
          'It may be the folder that this run writes to.',
        type: 'string',
        minLength: 1,
      },
    },
  },
  async load({ from }, context) {
    if (from === undefined) return undefined;
    try {
      if (!context.readPolicy) throw new InputError('this runner cannot read a stored policy; upgrade longhedge');
      const { correction, ...stored } = await context.readPolicy(from);
      // The baseline is solved anew, so its solution need not travel to the threads.
      return { ...stored, solution: undefined, ...(correction !== undefined && { correction: {} }) };
    } catch (error) {
      throw InputError.is(error) ? new InputError(error.message, { key: ['from'] }) : error;
    }
  },
  create: (written, { data }) => {
    checkTraining(written);
    const settings = written.from === undefined ? written : { ...written, from: data };
    return {
      role: 'trains',
      workload: { training: settings },
      check: ({ market }, policy) => (policy.kind === 'network' ? demandPaths(market, 'train', 'validate') : undefined),
      run: ({ services }) => services.training.train(settings),
    };
  },
  present: async (outcomes) => (await import('./present.js')).present(outcomes),
});
