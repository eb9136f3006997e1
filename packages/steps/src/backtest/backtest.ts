import { defineStep, demandObservable } from '@longhedge/core';
import { findWindows, PRICE_PROPERTIES, readPrices } from '@longhedge/data';

/** How much of a date names the span in which one contract begins. */
const SPAN_LETTERS = { all: 10, monthly: 7, yearly: 4 };

/** Runs the policy and the baselines on a real history. */
export const backtest = defineStep({
  type: 'backtest',
  description: 'Hedging errors of the policy and of baselines over every window of a price history.',
  inject: ['histories'],
  supports: ['dividends'],
  refusals: {
    'random-rates': 'a price history does not show how they moved; backtest an economy without `rates`',
    'several-assets': 'a price history gives one; backtest an economy of one asset',
  },
  schema: {
    properties: {
      file: { description: 'The price history: CSV, TSV or xlsx.', type: 'string', minLength: 1 },
      ...PRICE_PROPERTIES,
      starts: {
        description: 'The dates on which a contract begins: all of them, or the first of each month or year.',
        enum: ['all', 'monthly', 'yearly'],
        default: 'all',
      },
      baselines: {
        description: "The types of the baselines to run too, with the run's instruments and capital.",
        type: 'array',
        items: { type: 'string' },
        uniqueItems: true,
        maxItems: 20,
        names: 'policy',
        default: ['none', 'delta'],
      },
    },
    required: ['file'],
  },
  async load({ file, ...options }, context) {
    const { column, dates, prices, summary, warnings } = await readPrices(await context.read(file), options);
    context.note(summary);
    warnings.forEach((warning) => context.warn(warning));
    return { file, column, dates, prices };
  },
  create({ starts: span, baselines }, { data: history }) {
    const spanOf = (row: number): string | undefined => history.dates[row]?.slice(0, SPAN_LETTERS[span]);
    const starts = history.dates.filter((_, row) => spanOf(row) !== spanOf(row - 1));
    return {
      role: 'needs-policy',
      check(problem) {
        demandObservable(problem.market);
        findWindows({ history, starts }, problem.schedule, 1);
      },
      run: ({ services }) => services.histories.backtest({ history, starts, baselines }),
    };
  },
  present: async (outcomes) => (await import('./present.js')).present(outcomes),
});
