import type { Problem, ReducedQuote } from '@longhedge/core';
import { regress } from '../recursion/least-squares.js';
import { dot, Recursion } from '../recursion/recursion.js';
import { gridFor, hasPricingRecursion, isUnderlying, reduce, type Reduction } from '../recursion/reduction.js';
import { NODES, readNodes, StateGrid } from '../recursion/state-grid.js';
import { createTable, damaged, openTable, packPeriod, type Table } from '../recursion/table.js';
import { centred, coarsened } from './quadratures.js';
import { TINY, type Reader } from './reader.js';

const NAME = 'greeks';

/** Whether the claim has a recursion, and each instrument's gain can be written in its terms. */
export function hasRecursion(problem: Problem): boolean {
  const { instruments } = problem;
  if (!hasPricingRecursion(problem) || !instruments.every((instrument) => instrument.reduced)) return false;
  const { stride } = reduce(NAME, problem, 'pricing').schedule;
  return stride === 1 || (instruments.length === 1 && isUnderlying(instruments[0]));
}

/** The slopes, on each node, of what is owed at the end of a period on the instruments' gains over it. */
function slopesOverOneDate(
  { instruments }: Problem,
  { discount }: Reduction,
  recursion: Recursion,
  period: number,
  later: Float64Array,
): Float64Array[] {
  const gains = instruments.map((instrument) => {
    const quote = instrument.reduced?.(period) as ReducedQuote;
    return recursion.growths.map((growth) => discount(period) * quote.end(growth) - quote.begin);
  });
  return recursion.step(period, later, regress(gains, recursion.weights).slopes);
}

const RISKLESS_VARIANCE = 1e-14;

/**
 * The same for the underlying alone, over a period with several of the claim's dates. With W what is owed and G the
 * price's discounted growth, the slope is (E[W G] / E[G] − E[W]) / (E[G] × (E[G²] / E[G]² − 1)).
 */
function slopeOverSeveralDates(
  { schedule: { stride }, discount }: Reduction,
  recursion: Recursion,
  period: number,
  later: Float64Array,
): Float64Array {
  const { weights, growths } = recursion;
  const mean = dot(weights, growths);
  const tilted = weights.map((weight, k) => (weight * growths[k]) / mean);
  let [plain, weighted, growth] = [later, later, 1];
  for (let date = (period + 1) * stride - 1; date >= period * stride; date--) {
    [plain] = recursion.step(date, plain, [weights]);
    [weighted] = recursion.step(date, weighted, [tilted]);
    growth *= discount(date) * mean;
  }
  const variance = (dot(tilted, growths) / mean) ** stride - 1;
  return plain.map((owed, node) => (variance > RISKLESS_VARIANCE ? (weighted[node] - owed) / (growth * variance) : 0));
}

/**
 * For each period: the claim's risk-neutral value over the price, and then the units of each instrument that best match
 * that value's change over the period, by least squares over real-world returns.
 */
export function solveByRecursion(problem: Problem): Table {
  const pricing = reduce(NAME, problem, 'pricing');
  const real = problem.market.quadrature ? reduce(NAME, problem, 'real-world') : pricing;
  const [first, second] = [pricing, real].map((each) => gridFor(each, each.quadrature()).shape);
  const grid = new StateGrid(first.reach > second.reach ? first : second);
  const { periods, stride, stepsPerYear } = pricing.schedule;
  const moves = centred(real.quadrature(), pricing.quadrature(), stepsPerYear, problem.claim.years);
  // An option far from the money pays only in a tail, which needs all of its nodes.
  const [valuing, hedging] = [
    coarsened(pricing.quadrature()),
    problem.instruments.every(isUnderlying) ? coarsened(moves) : moves,
  ].map((nodes) => new Recursion({ ...pricing, quadrature: () => nodes }, grid));
  const packed: string[] = [];
  let values: Float64Array = new Float64Array(NODES);
  for (let period = periods - 1; period >= 0; period--) {
    const positions =
      stride === 1
        ? slopesOverOneDate(problem, real, hedging, period, values)
        : [slopeOverSeveralDates(real, hedging, period, values)];
    for (let date = (period + 1) * stride - 1; date >= period * stride; date--) {
      [values] = valuing.step(date, values, [valuing.weights]);
    }
    packed.push(packPeriod([values, ...positions]));
  }
  return createTable(grid, pricing.claim.state, packed.reverse());
}

/** Beyond the grid the claim is cash and shares: its value is affine in the level, and its hedge is constant. */
export function recursionReader(table: Table, { claim, instruments, schedule }: Problem): Reader {
  const { grid, periods } = openTable(table);
  const fits = periods.length === schedule.periods && periods.every(({ length }) => length === instruments.length + 1);
  if (!fits || !claim.states?.some(({ name }) => name === table.state)) throw damaged();
  const mostRatio = Math.exp(table.reach);
  const weights = new Float64Array(4);
  return ({ period, count, prices, claimStates }, positions, liability, shift = 1) => {
    const [nodes, levels, underlying] = [periods[period], claimStates[table.state], prices[0]];
    for (let path = 0; path < count; path++) {
      const price = shift * underlying[path] + TINY;
      const ratio = levels[path] / price;
      let first = grid.weigh(ratio, weights);
      liability[path] = price * readNodes(nodes[0], first, weights);
      if (ratio > mostRatio) first = grid.weigh(mostRatio, weights);
      for (let i = 0; i < positions.length; i++) positions[i][path] = readNodes(nodes[i + 1], first, weights);
    }
  };
}
