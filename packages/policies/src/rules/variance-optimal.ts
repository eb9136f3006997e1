import { definePolicy, InputError, type Problem, type Rule, type Solution } from '@longhedge/core';
import { reduceQuadratic, solveQuadratic } from '../recursion/quadratic.js';
import { tableReader, type Table } from '../recursion/table.js';
import { ONE_PRICE_ONLY } from './refusals.js';

const type = 'variance-optimal';

/** The table holds the positions at zero wealth, and `speculation` each period's λ. */
type Data = Table & { readonly speculation: readonly (readonly number[])[] };

function check(problem: Problem): void {
  problem.instruments.forEach(({ label, cost = 0, limits = [] }, index) => {
    const friction = cost > 0 ? 'cost' : limits.some(Number.isFinite) ? 'limits' : undefined;
    if (!friction) return;
    throw new InputError(
      `${type} is exact only without costs and limits; remove the ${friction} of ${label}, ` +
        'or use local-risk, which ignores them',
      { key: ['hedge', 'instruments', index, friction] },
    );
  });
  reduceQuadratic(type, problem);
}

function solve(problem: Problem): Solution {
  check(problem);
  const lambdas: (readonly number[])[] = [];
  const { capital, table } = solveQuadratic(type, problem, ({ period, values, positions, speculation }) => {
    lambdas[period] = speculation;
    return positions.map((units, i) => units.map((value, node) => value + speculation[i] * values[node]));
  });
  return { capital, data: { ...table, speculation: Array.from(lambdas) } };
}

function rule(data: Data): Rule {
  const read = tableReader(data, 'affine');
  return (observation, positions) => {
    read(observation, positions);
    const { period, count, wealth, prices } = observation;
    const lambda = data.speculation[period];
    for (let i = 0; i < positions.length; i++) {
      for (let path = 0; path < count; path++) positions[i][path] -= (lambda[i] * wealth[path]) / prices[0][path];
    }
  };
}

/**
 * The self-financing hedge of least mean squared error (Schweizer 1995; Černý and Kallsen 2007).
 *
 * With independent returns the mean-variance trade-off is deterministic, so the mean value V and the pure hedge ξ are
 * those of local risk minimisation. The optimum adds a bet that closes the gap between V and the wealth W:
 * θ = ξ + λ (V − W) / S, where λ = E[g gᵀ]⁺ E[g] for the discounted gains g at a price of 1. The best capital is V today.
 */
export const varianceOptimal = definePolicy({
  type,
  description: 'The exact hedge of least mean squared error, for whatever capital the run has.',
  refusals: ONE_PRICE_ONLY,
  create: () => ({ kind: 'rule', givesCapital: true, check, solve, rule: ({ data }) => rule(data as Data) }),
});
