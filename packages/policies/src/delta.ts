import { definePolicy, type Problem, type Rule, type Solution } from '@longhedge/core';
import { Recursion } from './recursion.js';
import { reduce } from './reduction.js';
import { NODES } from './state-grid.js';
import { createTable, packPeriod, tableReader, type Table } from './table.js';

const type = 'delta';

/** Instruments whose deltas have a smaller norm than this cannot hedge, and none of them is held. */
const LEAST_NORM = 1e-6;

function solve(problem: Problem): Solution {
  const reduction = reduce(type, problem, 'pricing');
  const { claim, schedule } = reduction;
  const recursion = new Recursion(reduction);
  const { grid, weights } = recursion;
  const periods: string[] = [];
  let values: Float64Array = new Float64Array(NODES);
  for (let date = schedule.steps - 1; date >= 0; date--) {
    [values] = recursion.step(date, values, [weights]);
    if (date % schedule.stride !== 0) continue;
    // The claim is worth S v(x), and x = log(level / S), so its slope in S is v − v′.
    const curve = grid.fit(values);
    periods.push(packPeriod([values.map((value, node) => value - grid.slope(curve, node))]));
  }
  return { data: createTable(grid, claim.state, periods.reverse()) };
}

function rule(table: Table): Rule {
  const read = tableReader(table, 'flat');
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

/** Matches the slope of the claim's risk-neutral value in the price, with its level held fixed. */
export const delta = definePolicy({
  type,
  description: "The claim's risk-neutral delta. With several instruments, the smallest position that has that delta.",
  create: () => ({
    kind: 'rule',
    check: (problem) => void reduce(type, problem, 'pricing'),
    solve,
    rule: ({ data }) => rule(data as Table),
  }),
});
