import { definePolicy, type Rule } from '@longhedge/core';
import { deltas, solveGreeks } from './greeks.js';
import { reduce } from './reduction.js';
import { tableReader, type Table } from './table.js';

const type = 'delta';

/** Instruments whose deltas have a smaller norm than this cannot hedge, and none of them is held. */
const LEAST_NORM = 1e-6;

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
    solve: (problem) => ({ data: solveGreeks(type, problem, [deltas]) }),
    rule: ({ data }) => rule(data as Table),
  }),
});
