import type { Problem } from '@longhedge/core';
import { Recursion } from './recursion.js';
import { reduce } from './reduction.js';
import { NODES, type StateGrid } from './state-grid.js';
import { createTable, packPeriod, type Table } from './table.js';

/** A sensitivity of the claim on each node, from its value there. The claim is worth S v(x), with x = log(level / S). */
type Greek = (grid: StateGrid, values: Float64Array) => Float64Array;

/** The slope in S, which is v − v′. */
export const deltas: Greek = (grid, values) => {
  const curve = grid.fit(values);
  return values.map((value, node) => value - grid.slope(curve, node));
};

/**
 * The bump in x, as a share of one step's standard deviation. Quadrature over a kink leaves ripples as fine as its
 * nodes, which a second difference between neighbouring nodes would magnify.
 */
const BUMP = 0.4;

/** S × gamma, which is z² times the second derivative of v in z = e^x. It is 0 wherever the claim is affine. */
export const scaledGammas: Greek = (grid, values) => {
  const bump = BUMP * grid.shape.core;
  return grid.states.map((x, node) => {
    const secant = (shift: number): number =>
      (grid.interpolate(values, Math.exp(x + shift)) - values[node]) / Math.expm1(shift);
    const curvature = (shift: number): number => (secant(shift) - secant(-shift)) / Math.sinh(shift);
    // Richardson's extrapolation cancels the error in bump².
    return (4 * curvature(bump) - curvature(2 * bump)) / 3;
  });
};

/** A column for each of `greeks`: those of the claim's risk-neutral value on each trading date, at a fixed level. */
export function solveGreeks(method: string, problem: Problem, greeks: readonly Greek[]): Table {
  const reduction = reduce(method, problem, 'pricing');
  const { claim, schedule } = reduction;
  const recursion = new Recursion(reduction);
  const { grid, weights } = recursion;
  const periods: string[] = [];
  let values: Float64Array = new Float64Array(NODES);
  for (let date = schedule.steps - 1; date >= 0; date--) {
    [values] = recursion.step(date, values, [weights]);
    if (date % schedule.stride === 0) periods.push(packPeriod(greeks.map((greek) => greek(grid, values))));
  }
  return createTable(grid, claim.state, periods.reverse());
}
