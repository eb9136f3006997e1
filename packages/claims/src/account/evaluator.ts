import type { Claim, Market } from '@longhedge/core';
import { fundGrowth, type Investment } from './fund.js';
import type { Lapse } from './lapse.js';
import { Projection, type AccountState } from './projection.js';
import type { RunOff } from './run-off.js';
import { Marking } from './states.js';

/** What the evaluation of a claim needs beside its contracts. */
export interface Setting {
  readonly market: Market;
  readonly frequency: number;
  readonly notional: number;
  readonly investment: Investment;
  readonly lapse?: Lapse;
  /** The factors by which the assets' prices have jumped since the accounts were stated. */
  readonly shock?: readonly number[];
}

/** Puts work off until it is needed, since most claims that are created are never evaluated. */
export function lazy<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

/** The states come from `marked`. So do the cash flows, unless they are to come from `paid`. */
export function evaluator(
  { market, frequency, notional, investment, lapse, shock }: Setting,
  marked: () => readonly RunOff[],
  paid?: () => readonly RunOff[],
): Claim['evaluate'] {
  const grow = fundGrowth(investment, market, frequency, shock);
  const room = (length: number, count: number): AccountState & { readonly growth: Float64Array } => ({
    growth: new Float64Array(length),
    units: new Float64Array(count),
    highWaterMark: new Float64Array(count),
    persistency: new Float64Array(count),
  });
  let scratch = room(0, 0);
  return (paths, into, random) => {
    const { length } = into.cashFlows;
    if (scratch.growth.length !== length || scratch.units.length !== paths.count) scratch = room(length, paths.count);
    grow(paths, scratch.growth, random);
    const marking = new Marking(paths, scratch.growth, into.states, notional, investment.asset);
    const projection = new Projection(paths, scratch.growth, scratch, into, lapse?.dynamic);
    for (const runOff of marked()) projection.add(runOff, marking.observer(runOff.contract));
    marking.finish();
    if (paid) {
      for (const amounts of [into.cashFlows, ...Object.values(into.parts ?? {})]) amounts.fill(0);
      for (const runOff of paid()) projection.add(runOff);
    }
    projection.finish();
  };
}
