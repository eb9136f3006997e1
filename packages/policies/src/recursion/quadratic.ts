import { InputError, type Problem, type ReducedQuote } from '@longhedge/core';
import { Recursion } from './recursion.js';
import { reduce, type Reduction } from './reduction.js';
import { regress } from './least-squares.js';
import { NODES } from './state-grid.js';
import { createTable, packPeriod, type Table } from './table.js';

/** One period of the backward regression. Arrays hold a value for each node of the grid. */
export interface QuadraticPeriod {
  readonly period: number;
  /** The intercept: the value of the later cash flows, as a share of the price. */
  readonly values: Float64Array;
  /** The slopes: the units of each instrument that minimise the period's variance. */
  readonly positions: readonly Float64Array[];
  /** The units of each instrument whose discounted gain comes nearest to today's price of the underlying. */
  readonly speculation: readonly number[];
}

type QuadraticReduction = Reduction & { readonly quotes: readonly ((period: number) => ReducedQuote)[] };

/** Throws an `InputError` when the baseline `method` cannot regress on this problem's instruments. */
export function reduceQuadratic(method: string, problem: Problem): QuadraticReduction {
  const reduction = reduce(method, problem, 'real-world');
  if (reduction.schedule.stride > 1) {
    throw new InputError(
      `${method} needs a trade on every date that the claim looks at; ` +
        `rebalance a multiple of ${problem.claim.frequency} times a year, or use delta`,
      { key: ['hedge', 'rebalancesPerYear'] },
    );
  }
  const quotes = problem.instruments.map((instrument, index) => {
    if (instrument.reduced) return instrument.reduced.bind(instrument);
    throw new InputError(
      `${method} needs instruments whose gain depends only on the period's return, and that of ${instrument.label} ` +
        'does not; an option must not outlive one period. delta takes any instrument',
      { key: ['hedge', 'instruments', index] },
    );
  });
  return { ...reduction, quotes };
}

/**
 * From maturity backwards, regresses what is owed at the end of each period on the instruments' gains over it, both
 * discounted, under the real-world measure. Tabulates the `columns` of each period.
 */
export function solveQuadratic(
  method: string,
  problem: Problem,
  columns: (period: QuadraticPeriod) => readonly Float64Array[],
): { capital: number; table: Table } {
  const reduction = reduceQuadratic(method, problem);
  const { claim, schedule, quotes } = reduction;
  const recursion = new Recursion(reduction);
  const { grid, growths, weights } = recursion;
  const periods: string[] = [];
  let values: Float64Array = new Float64Array(NODES);
  for (let period = schedule.periods - 1; period >= 0; period--) {
    const discount = reduction.discount(period);
    const gains = quotes
      .map((quote) => quote(period))
      .map((quote) => growths.map((growth) => discount * quote.end(growth) - quote.begin));
    const { intercept, slopes, speculation } = regress(gains, weights);
    const [intercepts, ...positions] = recursion.step(period, values, [intercept, ...slopes]);
    values = intercepts;
    periods.push(packPeriod(columns({ period, values, positions, speculation })));
  }
  const owed = grid.interpolate(values, Math.exp(claim.initial)) + claim.cashFlow(claim.initial, 0, schedule);
  return { capital: problem.market.spot * owed, table: createTable(grid, claim.state, periods.reverse()) };
}
