import type { Pricing } from '@longhedge/core';
import { lifeInSteps } from '../shared/model-steps.js';
import { nextVariance, type Garch } from './paths.js';
import { latticeOf, normalNodes, placeOf, stencilAt } from './transform.js';

/** Once the expected volatility differs by less than this across the lattice, later steps change nothing. */
const SETTLED = 1e-6;

/** Under the pricing measure, the weight of each node of the lattice in the mean of a function of the next variance. */
function transitions(model: Garch, variances: readonly number[]): Float64Array[] {
  const normals = normalNodes(0, 0.25);
  const premium = (model.drift - model.rate) / model.stepsPerYear;
  return variances.map((variance) => {
    const row = new Float64Array(variances.length);
    for (const { value, weight } of normals) {
      const shock = Math.sqrt(variance / model.stepsPerYear) * value - premium;
      const { from, weights } = stencilAt(model, nextVariance(model, variance, shock));
      weights.forEach((share, i) => (row[from + i] += weight * share));
    }
    return row;
  });
}

/** E[√v] some steps ahead, by recursion on the lattice. The part of a shock seen inside a step is left out. */
export function garchMeanVolatility(model: Garch): NonNullable<Pricing['meanVolatility']> {
  const variances = latticeOf(model);
  const expected = [variances.map(Math.sqrt)];
  let rows: Float64Array[] | undefined;
  return (time, years) => {
    const steps = Math.ceil(lifeInSteps({ time, years }, model.stepsPerYear).rest);
    let means = expected[Math.min(steps, expected.length - 1)];
    while (expected.length <= steps && Math.abs(means[means.length - 1] - means[0]) > SETTLED) {
      const later = means;
      means = (rows ??= transitions(model, variances)).map((row) => row.reduce((sum, w, j) => sum + w * later[j], 0));
      expected.push(means);
    }
    return ({ variance }, at) => {
      const place = placeOf(model, variance[at]);
      const node = Math.floor(place);
      return means[node] + (place - node) * (means[node + 1] - means[node]);
    };
  };
}
