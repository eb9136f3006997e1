import type { Dynamics, Paths } from '../market.js';
import { logReturns } from './arrays.js';
import { demand, demandMean, demandNear, ROUNDING, shown } from './demand.js';

/** Holds the nodes of one step, and of the whole term, to the law of `paths`. */
export function checkQuadrature(dynamics: Dynamics, paths: Paths): void {
  if (!dynamics.quadrature) return;
  const { count, grid } = paths;
  for (const from of [grid.steps - 1, 0]) {
    const years = (grid.steps - from) / grid.stepsPerYear;
    const { logReturns: nodes, weights } = dynamics.quadrature(years);
    const name = `quadrature(${shown(years)})`;
    demand(nodes.length === weights.length, `${name} has ${nodes.length} nodes and ${weights.length} weights`);
    demand(!weights.some((weight) => weight < 0), `${name} has a negative weight`);
    const integral = (f: (x: number) => number): number => nodes.reduce((sum, x, i) => sum + weights[i] * f(x), 0);
    demandNear(
      `the sum of the weights of ${name}`,
      integral(() => 1),
      1,
      1e-8,
    );
    const sample = logReturns(paths, from, grid.steps);
    const functions: Record<string, (x: number) => number> = {
      'log-return': (x) => x,
      'squared log-return': (x) => x * x,
      'payoff of a put': (x) => Math.max(-Math.expm1(x), 0),
    };
    for (const [what, f] of Object.entries(functions)) {
      const size = { count, scale: integral((x) => Math.abs(f(x))) + ROUNDING };
      demandMean(`against ${name}, the mean ${what}`, integral(f), size, (path) => f(sample[path]));
    }
  }
}
