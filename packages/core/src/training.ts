import { InputError, type KeyPath } from './input-error.js';
import type { ParametersOf } from './schema.js';

const count = { type: 'integer', minimum: 1 } as const;

/** With any of these a training has a fixed budget. Without them it chooses its own. */
export const FIXED_BUDGET_KEYS = ['updates', 'batch', 'paths', 'epochs'] as const;

/** The keys of a `TrainRequest`, for the schema of a step that trains. */
export const TRAINING_SCHEMA = {
  properties: {
    updates: {
      description:
        'Steps of Adam. Left out of a fixed budget: as many as the epochs take, or else 60,000 over the number of periods, from 1,500 to 6,000.',
      ...count,
      maximum: 1e8,
    },
    batch: { description: 'Paths in each update.', ...count, maximum: 1e6, default: 1000 },
    paths: {
      description: 'The size of a fixed training set, a multiple of the batch. Left out, every batch has fresh paths.',
      ...count,
      maximum: 1e8,
    },
    epochs: {
      description: 'Passes over the fixed training set. With updates too, training stops at whichever comes first.',
      ...count,
      maximum: 1e6,
    },
    learningRate: { description: "Adam's rate at its highest.", type: 'number', exclusiveMinimum: 0, default: 0.02 },
    schedule: {
      description:
        'cosine: the rate rises over the first 2% of the updates and then falls to zero. constant: it stays.',
      enum: ['cosine', 'constant'],
      default: 'cosine',
    },
    beta1: {
      description: "The decay of Adam's mean gradient, for each update.",
      type: 'number',
      minimum: 0,
      exclusiveMaximum: 1,
      default: 0.9,
    },
    beta2: {
      description: "The decay of Adam's mean squared gradient, for each update.",
      type: 'number',
      minimum: 0,
      exclusiveMaximum: 1,
      default: 0.99,
    },
    initialWeights: {
      description: 'glorot: uniform Glorot matrices and zero biases. small-output: the same, with a small last layer.',
      enum: ['small-output', 'glorot'],
      default: 'small-output',
    },
    whiten: {
      description: 'Whether the last layer learns in combinations of instruments whose gains are uncorrelated.',
      type: 'boolean',
      default: true,
    },
    rotate: {
      description: "Whether Adam works along the principal axes of each layer's recent gradients.",
      type: 'boolean',
      default: true,
    },
    averaging: {
      description:
        'The span of the running average of weights that is validated, as a share of the updates; 0 is none.',
      type: 'number',
      minimum: 0,
      maximum: 1,
      default: 0.02,
    },
    ranges: {
      description:
        '[least, most] for parameters of the market. Training paths then come from markets spread over these.',
      type: 'object',
      additionalProperties: { type: 'array', items: { type: 'number' }, minItems: 2, maxItems: 2 },
      maxProperties: 8,
    },
    markets: {
      description:
        "Markets by name, each as changes to the run's market or as another model, with a weight. Training paths " +
        'then come from these, in proportion.',
      type: 'object',
      minProperties: 1,
      maxProperties: 16,
      overlay: true,
      block: {
        kind: 'market',
        each: true,
        extra: {
          weight: {
            description: 'Its share of the paths, relative to the other weights.',
            type: 'number',
            exclusiveMinimum: 0,
            maximum: 1e6,
            default: 1,
          },
        },
      },
    },
    riskPremium: {
      description:
        'Whether the training paths keep the real-world drift. false trains under the pricing measure, where no bet ' +
        'pays, so that cvar and entropic give a hedge. Default: true.',
      type: 'boolean',
    },
    validationPaths: {
      description:
        'Paths on which the weights are chosen. Left out: 4,096 to 16,384, or with a fixed budget 2% of those trained on, from 1,000 to 200,000.',
      ...count,
      maximum: 1e8,
    },
    validateEvery: {
      description:
        'Updates between validations. Left out: a round, or with a fixed budget an epoch, or without epochs a tenth of the updates.',
      ...count,
    },
  },
} as const;

/** Throws an `InputError`, keyed from `place`, for settings that contradict each other. */
export function checkTraining(
  { batch, paths, epochs, ranges, markets }: ParametersOf<typeof TRAINING_SCHEMA>,
  place: KeyPath = [],
): void {
  if (epochs !== undefined && paths === undefined) {
    throw new InputError('epochs are passes over a fixed training set; give its size as paths', {
      key: [...place, 'epochs'],
    });
  }
  if (ranges && markets) {
    throw new InputError('give either ranges or markets, not both', { key: [...place, 'markets'] });
  }
  if (paths !== undefined && paths % batch !== 0) {
    throw new InputError(`must be a multiple of the batch, ${batch}`, { key: [...place, 'paths'] });
  }
}
