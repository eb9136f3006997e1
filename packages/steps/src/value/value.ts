import { defineStep, InputError } from '@longhedge/core';
import { Plan } from './plan.js';
import { computeShard, prepareTasks, type Round } from './shard.js';

const FIELDS = ['contracts', 'benefits', 'fees', 'value', 'standardError', 'products', 'paths', 'files'];

/** The risk-neutral value of each contract of a book, and the sums by product. */
export const value = defineStep({
  type: 'value',
  description:
    "Values a book contract by contract, into a CSV file, with each one's benefits, fees and standard error.",
  inject: ['threads', 'shards', 'files'],
  supports: ['random-rates', 'dividends', 'several-assets'],
  schema: {
    properties: {
      paths: {
        description: 'Monte Carlo paths, which all the contracts share.',
        type: 'integer',
        minimum: 2,
        maximum: 10_000_000,
        default: 1000,
      },
    },
  },
  create: ({ paths }) => ({
    worksUnhedged: true,
    check: ({ market }) => {
      if (!market.pricing) throw new InputError('the market has no pricing measure, so the claim has no value');
    },
    shards: {
      count: (problem) => new Plan(problem, paths).shards,
      compute: (index, { problem, services }) => computeShard(new Plan(problem, paths), index, services.threads),
    },
    prepareTasks: (round, { problem, seed }) => prepareTasks(new Plan(problem, paths), seed, round as Round),
    async run({ problem, services }) {
      const [plan, shards] = [new Plan(problem, paths), await services.shards.collect()];
      const { contractRows, totalsOf } = await import('./totals.js');
      const totals = totalsOf(plan, shards);
      return {
        ...totals,
        paths,
        files: { contracts: await services.files.writeTable('contracts', contractRows(plan, shards)) },
      };
    },
  }),
  recognise: (result) =>
    FIELDS.every((field) => field in result) && Array.isArray(result.products) ? FIELDS : undefined,
  present: async (outcomes) => (await import('./present.js')).present(outcomes),
});
