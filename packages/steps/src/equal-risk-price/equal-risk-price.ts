import { checkTraining, defineStep, demandPaths, InputError, TRAINING_SCHEMA, type Loss } from '@longhedge/core';

/** Whether a gain costs as much as a loss of the same size. The buyer then has the seller's risk at every price. */
function isSymmetric(loss: Loss, unit: number): boolean {
  const sizes = Float64Array.from([1e-3, 1e-2, 0.1, 0.3, 1], (size) => size * unit);
  const [losses, gains] = [sizes, sizes.map((size) => -size)].map((errors) => {
    const scalars = loss.scalars?.fit(errors) ?? [];
    return errors.reduce((sum, error) => sum + loss.value(error, scalars), 0);
  });
  return Math.abs(losses - gains) <= 1e-9 * Math.abs(losses);
}

/** The price at which the seller and the buyer, each with their best hedge, bear the same risk. */
export const equalRiskPrice = defineStep({
  type: 'equal-risk-price',
  description:
    "Trains the seller's and the buyer's hedge, and finds the price at which their risks are equal. Under cvar and " +
    'entropic it gives both indifference prices too.',
  inject: ['valuation'],
  supports: ['dividends', 'several-assets'],
  refusals: {
    'random-rates':
      'it moves the capital with the positions held fixed, which needs cash that grows alike on all paths; leave out ' +
      "the economy's `rates`, or take the risk-neutral value from the step price",
  },
  schema: {
    properties: {
      paths: {
        description: 'Test paths on which the risks are measured.',
        type: 'integer',
        minimum: 2,
        maximum: 1e7,
        default: 100_000,
      },
      rounds: {
        description: 'The most times that both sides are trained, each time at the latest price.',
        type: 'integer',
        minimum: 1,
        maximum: 20,
        default: 4,
      },
      train: {
        description: 'How each side is trained, with the keys of the train step. Later rounds take half the updates.',
        type: 'object',
        properties: TRAINING_SCHEMA.properties,
        default: {},
      },
    },
  },
  create({ paths, rounds, train }) {
    checkTraining(train, ['train']);
    const spread = (['ranges', 'markets'] as const).find((key) => train[key]);
    if (spread) {
      throw new InputError(`a price belongs to one market, so it takes no ${spread}`, { key: ['train', spread] });
    }
    return {
      workload: { paths, doublesPerPath: 12, training: train, trainings: 2 * rounds + 1 },
      check(problem, policy, loss) {
        if (loss.path) {
          throw new InputError('equal-risk-price needs a loss on the error at maturity', { key: ['loss', 'type'] });
        }
        if (isSymmetric(loss, problem.claim.notional ?? problem.market.spot)) {
          const cause = 'this loss penalises gains as it does losses, so every price is one of equal risk';
          throw new InputError(`${cause}; equal-risk-price needs semi-mse, cvar or entropic`, {
            key: ['loss', 'type'],
          });
        }
        if (policy.kind !== 'network') return;
        if (policy.features === 'paper') {
          const cause = "the paper's features divide by the capital, which equal-risk-price moves";
          throw new InputError(`${cause}; take scale-free`, { key: ['policy', 'features'] });
        }
        demandPaths(problem.market, 'train', 'validate');
        if (train.riskPremium !== false) loss.check?.(problem);
      },
      run: ({ services }) => services.valuation.equalRiskPrice({ paths, rounds, train }),
    };
  },
  present: async (outcomes) => (await import('./present.js')).present(outcomes),
});
