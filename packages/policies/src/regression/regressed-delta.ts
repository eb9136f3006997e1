import type { Observation, Problem } from '@longhedge/core';
import { sumTerms, type Spline, type Term } from './splines.js';
import { damaged } from '../recursion/table.js';
import { readVariable, variablesOf, type Variable } from './variables.js';

/** The claim's delta as a function of what a hedger sees, as JSON. */
export type RegressedDelta = {
  readonly version: 1;
  readonly method: 'regression';
  readonly variables: readonly Variable[];
  /** For each period, terms whose sum is the delta times the price, in money today. */
  readonly periods: readonly (readonly Term[])[];
};

function isValid(data: RegressedDelta, problem: Problem): boolean {
  const variables = variablesOf(problem);
  const listOf = <Item>(list: readonly Item[], valid: (item: Item, i: number) => boolean): boolean =>
    Array.isArray(list) && list.length > 0 && list.every(valid);
  const known = (i: number): boolean => Number.isInteger(i) && i in variables;
  const validSpline = (spline: Spline): boolean =>
    listOf(spline?.index, known) &&
    listOf(spline.knots, (knot, i) => Number.isFinite(knot) && (i === 0 || knot > spline.knots[i - 1])) &&
    listOf(spline.values, Number.isFinite) &&
    spline.knots.length > 1 &&
    spline.values.length === spline.knots.length;
  const validTerm = (term: Term): boolean =>
    listOf(term?.splines, validSpline) && (term.level === null || known(term.level));
  return (
    data.version === 1 &&
    listOf(data.variables, (each, i) => each?.name === variables[i]?.name && each?.source === variables[i]?.source) &&
    data.variables.length === variables.length &&
    listOf(data.periods, (terms) => listOf(terms, validTerm)) &&
    data.periods.length === problem.schedule.periods
  );
}

/** Returns a function that fills the first array with the claim's delta on each path. */
export function regressedReader(
  data: RegressedDelta,
  problem: Problem,
): (observation: Observation, into: readonly Float64Array[]) => void {
  if (!isValid(data, problem)) throw damaged();
  const { market, schedule } = problem;
  let amounts = new Float64Array(0);
  let columns: Float32Array[] = [];
  return (observation, [deltas]) => {
    const { period, count, prices } = observation;
    if (amounts.length !== count) {
      amounts = new Float64Array(count);
      columns = data.variables.map(() => new Float32Array(count));
    }
    data.variables.forEach((variable, i) => readVariable(variable, observation, 0, count, columns[i]));
    sumTerms(data.periods[period], columns, deltas, amounts);
    const discount = market.discount(period / schedule.rebalancesPerYear);
    for (let path = 0; path < count; path++) {
      deltas[path] = prices[0][path] > 0 ? deltas[path] / (discount * prices[0][path]) : 0;
    }
  };
}
