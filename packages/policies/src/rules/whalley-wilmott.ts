import { definePolicy, InputError, type Problem, type Rule } from '@longhedge/core';
import { deltas, scaledGammas, solveGreeks } from '../recursion/greeks.js';
import { isUnderlying, reduce } from '../recursion/reduction.js';
import { tableReader, type Table } from '../recursion/table.js';
import { ONE_PRICE_ONLY } from './refusals.js';

const type = 'whalley-wilmott';

function check(problem: Problem): void {
  const { instruments } = problem;
  const reason = `${type} trades the underlying alone, since its band is derived for one asset with a delta of 1`;
  if (instruments.length !== 1) {
    throw new InputError(`${reason}, and this hedge has ${instruments.length} instruments; try no-transaction-band`, {
      key: ['hedge', 'instruments'],
    });
  }
  if (!isUnderlying(instruments[0])) {
    throw new InputError(`${reason}, and ${instruments[0].label} is not the underlying; try no-transaction-band`, {
      key: ['hedge', 'instruments', 0],
    });
  }
  reduce(type, problem, 'pricing');
}

function rule(table: Table, { market, schedule, instruments: [{ cost = 0 }] }: Problem, aversion: number): Rule {
  const read = tableReader(table, 'flat');
  const discount = (period: number): number => market.discount(period / schedule.rebalancesPerYear);
  let gammas = new Float64Array(0);
  return (observation, [units]) => {
    const { period, count, prices, instruments } = observation;
    if (gammas.length < count) gammas = new Float64Array(count);
    read(observation, [units, gammas]);
    const factor = (1.5 * cost * discount(schedule.periods)) / (discount(period) * aversion);
    for (let path = 0; path < count; path++) {
      // The table holds S Γ, so S Γ² is its square over S.
      const halfWidth = Math.cbrt((factor * gammas[path] ** 2) / prices[0][path]);
      units[path] = Math.min(Math.max(instruments[0].held[path], units[path] - halfWidth), units[path] + halfWidth);
    }
  };
}

/**
 * The hedge of Whalley and Wilmott (1997), which is best for exponential utility as costs become small: no trade within
 * delta ± (3 × discount to maturity × cost × S × Γ² / (2 × aversion))^⅓, and otherwise a trade to the nearest edge.
 */
export const whalleyWilmott = definePolicy({
  type,
  description: "A no-trade band around the claim's delta, which widens with the cost and with gamma. Underlying only.",
  refusals: ONE_PRICE_ONLY,
  schema: {
    properties: {
      aversion: {
        description: 'Absolute risk aversion, per unit of money at maturity. More of it narrows the band.',
        type: 'number',
        minimum: 1e-15,
        maximum: 1e6,
      },
    },
    required: ['aversion'],
  },
  create: ({ aversion }) => ({
    kind: 'rule',
    check,
    solve: (problem) => ({ data: solveGreeks(type, problem, [deltas, scaledGammas]) }),
    rule: ({ data }, problem) => rule(data as Table, problem, aversion),
  }),
});
