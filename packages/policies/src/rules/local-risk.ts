import { definePolicy } from '@longhedge/core';
import { reduceQuadratic, solveQuadratic } from '../recursion/quadratic.js';
import { tableReader, type Table } from '../recursion/table.js';
import { ONE_PRICE_ONLY } from './refusals.js';

const type = 'local-risk';

/**
 * Local risk minimisation: each period's position minimises the variance of that period's cost. It is made
 * self-financing by keeping those positions whatever the wealth, with the remainder in cash.
 */
export const localRisk = definePolicy({
  type,
  description: "Local risk minimisation: the positions that minimise each period's variance, with the rest in cash.",
  refusals: ONE_PRICE_ONLY,
  create: () => ({
    kind: 'rule',
    givesCapital: true,
    check: (problem) => void reduceQuadratic(type, problem),
    solve(problem) {
      const { capital, table } = solveQuadratic(type, problem, ({ positions }) => positions);
      return { capital, data: table };
    },
    rule: ({ data }) => tableReader(data as Table, 'flat'),
  }),
});
