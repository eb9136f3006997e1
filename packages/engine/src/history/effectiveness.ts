import type { BacktestEffectiveness, BacktestRequest, MonthsEffectiveness, Observation, Target } from '@longhedge/core';
import type { ContractWindow } from '@longhedge/data';
import { BLOCK } from '@longhedge/kernel';
import type { Ledger } from '../ledger/ledger.js';
import { targetOf } from '../plugins/baselines.js';
import { unitOf } from '../scenario/claims.js';
import type { RunContext } from '../threads/run-context.js';
import { solveBaseline } from '../training/solve.js';

const DAY = 86_400_000;
const DEFAULT_CRISES = { 'autumn 2008': { from: '2008-09', to: '2008-11' } };
/** A change below this share of the notional is rounding. */
const LEAST_CHANGE = 1e-9;

/** What all the hedges of a backtest share, to measure their effectiveness. */
export interface Months {
  readonly windows: number;
  readonly target: Target;
  readonly crises: NonNullable<BacktestRequest['crises']>;
  readonly leastChange: number;
  /** The month, as `YYYY-MM`, in which the middle of a period lies. */
  monthOf(window: number, period: number): string;
}

/** Absent when effectiveness cannot be measured, which is worth a warning if the request names crises. */
export function monthsOf(
  context: RunContext,
  { history, liability, crises }: BacktestRequest,
  windows: readonly ContractWindow[],
  warn: (message: string) => void,
): Months | undefined {
  if (liability === undefined) return undefined;
  const { problem } = context.run;
  const { stride, rebalancesPerYear } = problem.schedule;
  const solved = rebalancesPerYear < 12 ? undefined : solveBaseline(context, liability, true);
  if (typeof solved !== 'object') {
    const cause = solved ? `${liability} cannot value the liability: ${solved}` : 'the hedge trades less than monthly';
    if (crises) warn(`the effectiveness by month is left out, because ${cause}`);
    return undefined;
  }
  const days = history.dates.map((date) => Date.parse(date) / DAY);
  const names: string[] = [];
  const monthOf = (window: number, period: number): string => {
    const { rows } = windows[window];
    const middle = Math.ceil((days[rows[period * stride]] + days[rows[(period + 1) * stride]]) / 2);
    return (names[middle - days[0]] ??= new Date(middle * DAY).toISOString().slice(0, 7));
  };
  const [first, last] = [monthOf(0, 0), monthOf(windows.length - 1, problem.schedule.periods - 1)];
  for (const [name, { from, to }] of Object.entries(crises ?? {})) {
    if (to < first || from > last)
      warn(`the crisis "${name}" lies outside the windows, which span ${first} to ${last}`);
  }
  return {
    windows: windows.length,
    target: targetOf(context.run, solved),
    crises: crises ?? DEFAULT_CRISES,
    leastChange: LEAST_CHANGE * unitOf(problem),
    monthOf,
  };
}

type Month = BacktestEffectiveness['byMonth'][number];

function over(months: readonly Month[]): MonthsEffectiveness {
  const sum = (of: (change: number, gain: number) => number): number =>
    months.reduce((total, { liabilityChange, hedgeGain }) => total + of(liabilityChange, hedgeGain), 0);
  return {
    months: months.length,
    liabilityChange: sum((change) => change),
    hedgeGain: sum((_, gain) => gain),
    offset: sum((change, gain) => Math.sign(change) * gain) / sum(Math.abs),
    varianceRemoved: 1 - sum((change, gain) => (change - gain) ** 2) / sum((change) => change ** 2),
  };
}

const row = (): Float64Array => new Float64Array(BLOCK);

/** Adds up, by calendar month, each period's change in the liability and the hedge's gain, in money at its end. */
export class MonthlyTally {
  private readonly sums = new Map<string, { change: number; gain: number; windows: number }>();
  private readonly liability = row();
  private readonly flows = row();
  private readonly gains = row();
  private readonly term = row();
  private unused?: readonly Float64Array[];

  constructor(private readonly months: Months) {}

  /** Call it on each trading date of a block whose first window is `first`, once the positions stand. */
  add(first: number, observation: Observation, { scenario, positions, lastCosts }: Ledger): void {
    const { months, liability, flows, gains, term } = this;
    const { period } = observation;
    months.target(observation, (this.unused ??= positions.map(row)), liability);
    scenario.writeFlow(period + 1, flows, 0, 1);
    gains.fill(0);
    positions.forEach((units, i) => {
      scenario.writeGain(i, period, term, 0, 1);
      for (let p = 0; p < BLOCK; p++) gains[p] += units[p] * term[p];
    });
    const [now, next] = [scenario.deflators(period), scenario.deflators(period + 1, 1, 1)];
    for (let p = 0; p < BLOCK && first + p < months.windows; p++) {
      const before = period > 0 ? this.sumsOf(first + p, period - 1) : undefined;
      const own = this.sumsOf(first + p, period);
      // Today's value ends the period before, and begins this one. After the last, nothing is owed.
      if (before) before.change += liability[p];
      if (before !== own) own.windows++;
      own.change += (flows[p] - liability[p] * now[p]) / next[p];
      own.gain += (gains[p] - lastCosts[p] * now[p]) / next[p];
    }
  }

  /** Absent when the liability never moved. */
  effectiveness(): BacktestEffectiveness | undefined {
    const byMonth = [...this.sums]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([month, { change, gain, windows }]) => ({
        month,
        windows,
        liabilityChange: change / windows,
        hedgeGain: gain / windows,
        offset: gain / change + 0,
      }))
      .filter(({ liabilityChange }) => Math.abs(liabilityChange) > this.months.leastChange);
    if (byMonth.length === 0) return undefined;
    const calm = new Set(byMonth);
    const crises = Object.entries(this.months.crises).flatMap(([name, { from, to }]) => {
      const within = byMonth.filter(({ month }) => month >= from && month <= to);
      within.forEach((month) => calm.delete(month));
      return within.length > 0 ? [{ name, from, to, ...over(within) }] : [];
    });
    return {
      byMonth,
      all: over(byMonth),
      crises,
      ...(crises.length > 0 && calm.size > 0 && { calm: over([...calm]) }),
    };
  }

  private sumsOf(window: number, period: number): { change: number; gain: number; windows: number } {
    const month = this.months.monthOf(window, period);
    let sums = this.sums.get(month);
    if (!sums) this.sums.set(month, (sums = { change: 0, gain: 0, windows: 0 }));
    return sums;
  }
}
