import {
  checkTraining,
  defineStep,
  demandPaths,
  FIXED_BUDGET_KEYS,
  InputError,
  TRAINING_SCHEMA,
} from '@longhedge/core';

const { default: USUAL_BATCH, ...BATCH } = TRAINING_SCHEMA.properties.batch;

/** Trains a network, or solves a baseline. */
export const train = defineStep({
  type: 'train',
  description: 'Trains the network with Adam and keeps the weights that validation chooses, or solves a baseline.',
  inject: ['training'],
  supports: ['random-rates', 'dividends', 'several-assets'],
  schema: {
    properties: {
      ...TRAINING_SCHEMA.properties,
      batch: {
        ...BATCH,
        description: `Paths in each update of a fixed budget; ${USUAL_BATCH} if left out. Without updates, batch, paths and epochs, training chooses its own budget.`,
        defaultBeside: { keys: FIXED_BUDGET_KEYS, value: USUAL_BATCH },
      },
      effort: {
        description:
          'Trades time for quality when training chooses its own budget: 4 asks for a quarter of the tolerance, and allows four times the paths. Default: 1.',
        type: 'number',
        minimum: 0.1,
        maximum: 100,
      },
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
    checkTraining({ batch: USUAL_BATCH, ...written });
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
