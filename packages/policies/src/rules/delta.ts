import { definePolicy, demandPaths, type Problem, type Rule } from '@longhedge/core';
import { solveByRegression } from '../regression/backward-fit.js';
import { deltas, solveGreeks } from '../recursion/greeks.js';
import { hasPricingRecursion, pricingOf, reduce } from '../recursion/reduction.js';
import { regressedReader, type RegressedDelta } from '../regression/regressed-delta.js';
import { checkSampleSize } from '../regression/sample-plan.js';
import { tableReader, type Table } from '../recursion/table.js';
import { ONE_PRICE_ONLY } from './refusals.js';

const type = 'delta';
const BY_RECURSION = 'delta with method: recursion';

/** Instruments whose deltas have a smaller norm than this cannot hedge, and none of them is held. */
const LEAST_NORM = 1e-6;

function rule(read: Rule): Rule {
  return (observation, positions) => {
    // The first instrument's array holds the claim's delta until it is shared out.
    read(observation, positions);
    const { count, instruments } = observation;
    for (let path = 0; path < count; path++) {
      let squares = 0;
      for (let i = 0; i < instruments.length; i++) squares += instruments[i].delta[path] ** 2;
      const scale = squares < LEAST_NORM ** 2 ? 0 : positions[0][path] / squares;
      for (let i = 0; i < instruments.length; i++) positions[i][path] = scale * instruments[i].delta[path];
    }
  };
}

function recurses(problem: Problem, method: 'auto' | 'recursion' | 'regression'): boolean {
  return method === 'auto' ? hasPricingRecursion(problem) : method === 'recursion';
}

/** Matches the slope of the claim's risk-neutral value in the price, with its past and the market's states held fixed. */
export const delta = definePolicy({
  type,
  description: "The claim's risk-neutral delta. With several instruments, the smallest position that has that delta.",
  supports: ['dividends'],
  refusals: ONE_PRICE_ONLY,
  schema: {
    properties: {
      method: {
        description:
          'How the delta is found. `recursion` is exact, and needs independent returns and a claim with a reduced ' +
          'state. `regression` bumps simulated prices, and serves any claim. `auto` takes the recursion where it can.',
        enum: ['auto', 'recursion', 'regression'],
        default: 'auto',
      },
      paths: {
        description:
          'The number of paths that the regression simulates. When left out, from 4,096 to 65,536: fewer as the ' +
          'claim has more contracts and dates, and the hedge more trades.',
        type: 'integer',
        minimum: 256,
        maximum: 4_000_000,
      },
    },
  },
  create: ({ method, paths }) => ({
    kind: 'rule',
    check(problem) {
      pricingOf(type, problem);
      if (recurses(problem, method)) reduce(BY_RECURSION, problem, 'pricing');
      else {
        checkSampleSize(problem, paths);
        demandPaths(problem.market, 'train');
      }
    },
    solve: (problem) => ({
      data: recurses(problem, method)
        ? solveGreeks(BY_RECURSION, problem, [deltas])
        : solveByRegression(problem, pricingOf(type, problem), paths),
    }),
    rule({ data }, problem) {
      const regressed = (data as Partial<RegressedDelta> | null)?.method === 'regression';
      return rule(regressed ? regressedReader(data as RegressedDelta, problem) : tableReader(data as Table, 'flat'));
    },
  }),
});
