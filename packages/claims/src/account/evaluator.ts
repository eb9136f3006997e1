import { discountFactors } from '@longhedge/core';
import type { Claim, ClaimContracts, ClaimPaths, Market, Paths, Random } from '@longhedge/core';
import { fundGrowth, type Investment } from './fund.js';
import type { Lapse } from './lapse.js';
import { INCOME } from './parts.js';
import { Projection, type Destination, type StateObserver, type Surroundings } from './projection.js';
import { Field, type RunOff } from './run-off.js';
import { Marking } from './states.js';

/** What the evaluation of a claim needs beside its contracts. */
export interface Setting {
  readonly market: Market;
  readonly frequency: number;
  readonly notional: number;
  readonly asset: number;
  /** The funds that the contracts' holdings refer to, or the one that they all share. */
  readonly investments: readonly Investment[];
  readonly lapse?: Lapse;
  /** The factors by which the assets' prices have jumped since the accounts were stated. */
  readonly shock?: readonly number[];
  /** Whether the hedger holds the account as cash, and has its interest as income. */
  readonly earnsInterest?: boolean;
}

/** Puts work off until it is needed, since most claims that are created are never evaluated. */
export function lazy<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

function surroundingsOf({ market, asset, shock, lapse }: Setting): Surroundings {
  return { market, asset, shock: shock?.[asset] ?? 1, dynamic: lapse?.dynamic };
}

/** Gives the growth of each fund on a block of paths, one fund after another. The next call overwrites it. */
function fundsOf({ investments, market, frequency, shock }: Setting): (paths: Paths, random?: Random) => Float64Array {
  const growths = investments.map((investment) => fundGrowth(investment, market, frequency, shock));
  let funds = new Float64Array(0);
  return (paths, random) => {
    const { length } = paths.prices[0];
    if (funds.length !== growths.length * length) funds = new Float64Array(growths.length * length);
    growths.forEach((grow, fund) => grow(paths, funds.subarray(fund * length, (fund + 1) * length), random));
    return funds;
  };
}

/** Sums the parts into the net cash flows. */
function addUp({ cashFlows, parts = {} }: ClaimPaths): void {
  for (const [name, amounts] of Object.entries(parts)) {
    const sign = INCOME.includes(name) ? -1 : 1;
    for (let i = 0; i < amounts.length; i++) cashFlows[i] += sign * amounts[i];
  }
}

/** Takes off the cash flows what cash earns, from one of a contract's dates to the next, on the account in force. */
function interestObserver(market: Market, paths: Paths, { state }: Projection, cashFlows: Float64Array): StateObserver {
  const { grid, count, deflators } = paths;
  const discounts = discountFactors(market, grid);
  return (from, to, inForce) => {
    for (let p = 0; inForce > 0 && p < count; p++) {
      const growth = deflators
        ? deflators[from * count + p] / deflators[to * count + p]
        : discounts[from] / discounts[to];
      cashFlows[to * count + p] -= inForce * state.persistency[p] * (from > 0 ? state.account[p] : 1) * (growth - 1);
    }
  };
}

/** The states come from `marked`. So do the cash flows, unless they are to come from `paid`. */
export function evaluator(
  setting: Setting,
  marked: () => Iterable<RunOff>,
  paid?: () => Iterable<RunOff>,
): Claim['evaluate'] {
  const [grow, surroundings] = [fundsOf(setting), surroundingsOf(setting)];
  return (paths, into, random) => {
    const { cashFlows, parts, states, stride } = into;
    const projection = new Projection(paths, grow(paths, random), surroundings);
    const destination: Destination = { amountsOf: (part) => parts?.[part] ?? cashFlows, incomeSign: parts ? 1 : -1 };
    const marking = new Marking(paths, projection, states, setting.notional, setting.asset, stride);
    for (const runOff of marked()) projection.add(runOff, destination, marking.observer(runOff));
    marking.finish();
    if (paid) {
      const observer = setting.earnsInterest
        ? interestObserver(setting.market, paths, projection, cashFlows)
        : undefined;
      for (const amounts of [cashFlows, ...Object.values(parts ?? {})]) amounts.fill(0);
      for (const runOff of paid()) projection.add(runOff, destination, observer);
    }
    addUp(into);
  };
}

function cutShort(runOff: RunOff, years: number): RunOff {
  const { dates } = runOff;
  let end = 0;
  while (end < dates.length && dates[end + Field.Month] <= 12 * years + 1e-9) end += Field.Size;
  return { ...runOff, dates: dates.subarray(0, end) };
}

/** Values contracts one at a time. */
export function valuers(
  setting: Setting,
  runOffOf: (index: number) => RunOff,
): Pick<ClaimContracts, 'prepare' | 'within'> {
  return {
    prepare: valuer(setting, runOffOf),
    within: (years) => valuer(setting, (index) => cutShort(runOffOf(index), years)),
  };
}

function valuer(setting: Setting, runOffOf: (index: number) => RunOff): ClaimContracts['prepare'] {
  return (paths, random) => {
    const projection = new Projection(paths, fundsOf(setting)(paths, random), surroundingsOf(setting));
    const discounts = discountFactors(setting.market, paths.grid);
    return (index, benefits, fees) => {
      const amountsOf = (part: string): Float64Array => (INCOME.includes(part) ? fees : benefits);
      projection.add(runOffOf(index), { amountsOf, incomeSign: 1, discounts });
    };
  };
}
