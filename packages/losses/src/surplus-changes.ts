import { defineLoss, InputError } from '@longhedge/core';

/** The sum of the squared changes of the surplus from each report to the next. The path's amount is its root. */
export const surplusChanges = defineLoss({
  type: 'surplus-changes',
  description: 'The sum of the squared changes of the surplus between reporting dates, in money today.',
  schema: {
    properties: {
      reportsPerYear: {
        description:
          'Reporting dates a year, which must divide hedge.rebalancesPerYear. Left out, every trading date is one.',
        type: 'integer',
        minimum: 1,
        maximum: 100_000,
      },
    },
  },
  create: ({ reportsPerYear }) => ({
    value: (root) => root * root,
    slope: (root) => 2 * root,
    check({ schedule: { rebalancesPerYear } }) {
      if (rebalancesPerYear % (reportsPerYear ?? 1) === 0) return;
      const cause = `the surplus is known on trading dates, so this must divide hedge.rebalancesPerYear, ${rebalancesPerYear}`;
      throw new InputError(cause, { key: ['loss', 'reportsPerYear'] });
    },
    path(surplus, slopes, { periods, rebalancesPerYear }) {
      const gap = Math.max(Math.round(rebalancesPerYear / (reportsPerYear ?? rebalancesPerYear)), 1);
      let squares = 0;
      for (let from = 0; from < periods; from += gap) {
        const to = Math.min(from + gap, periods);
        const change = surplus[to] - surplus[from];
        squares += change * change;
        slopes[to] += change;
        slopes[from] -= change;
      }
      const root = Math.sqrt(squares);
      for (let date = 0; root > 0 && date <= periods; date++) slopes[date] /= root;
      return root;
    },
  }),
});
