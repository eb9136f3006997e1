import { allocateClaimPaths, allocatePaths, discountFactors } from '@longhedge/core';
import type { ClaimPaths, Market, Paths, Problem, Quotes, Random, Series } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import { guard } from '../plugins/attribution.js';
import { evaluateClaim } from './claims.js';

type Row = Float32Array | Float64Array;

/** Whether the position of the period before trading date `date` is still held on it. */
export function isStillHeld(problem: Problem, instrument: number, date: number): boolean {
  return date > 0 && !problem.instruments[instrument].expires(date - 1);
}

export function hasCosts({ instruments }: Problem): boolean {
  return instruments.some(({ cost }) => Boolean(cost));
}

export interface ScenarioOptions {
  readonly deltas: boolean;
  readonly parts?: boolean;
  /** Whether the claim's states are wanted between the trading dates too. */
  readonly allStates?: boolean;
  /** The market that the policy was made for, when the paths come from another. */
  readonly observer?: Market;
  /** Fills a block of paths in place of the market. Their states include those of the `observer`. */
  readonly history?: (paths: Paths, block: number) => void;
}

/**
 * One block of paths with all that does not depend on the policy. The `write` methods give the ledger's terms in
 * money today times `scale`, one value for each path from `target[at]` on. Their dates are trading dates, 0 to periods.
 */
export class Scenario {
  readonly paths: Paths;
  readonly claim: ClaimPaths;
  readonly quotes: readonly Quotes[];
  /** The states as the policy's own market has them. */
  readonly marketStates: Series;
  /** Today's curve on the grid. It deflates every path alike, unless the paths have `deflators` of their own. */
  readonly discounts: Float64Array;
  private readonly scratch = [0, 1].map(() => new Float64Array(BLOCK));
  private readonly observe?: () => void;

  constructor(
    readonly problem: Problem,
    private readonly options: ScenarioOptions,
  ) {
    const { market, claim, instruments, schedule } = problem;
    this.paths = allocatePaths(market, schedule, BLOCK);
    this.claim = allocateClaimPaths(claim, this.paths, { ...options, stride: options.allStates ? 1 : schedule.stride });
    const series = (): Float64Array => new Float64Array(schedule.periods * BLOCK);
    this.quotes = instruments.map(() => ({
      begin: series(),
      end: series(),
      delta: options.deltas ? series() : undefined,
      rho: options.deltas && market.assetNames ? series() : undefined,
    }));
    this.discounts = guard(market, () => discountFactors(market, schedule));
    this.marketStates = this.paths.states;
    const { observer, history } = options;
    if (history && observer) {
      this.marketStates = Object.fromEntries((observer.states ?? []).map((name) => [name, this.paths.states[name]]));
    } else if (observer?.observe && observer !== market) {
      const seen = { ...allocatePaths(observer, schedule, BLOCK), prices: this.paths.prices };
      this.marketStates = seen.states;
      this.observe = () => guard(observer, () => observer.observe?.(seen));
    }
  }

  simulate(random: Random): void {
    const { market, claim, instruments } = this.problem;
    const { history } = this.options;
    guard(market, () => (history ? history(this.paths, random.key.block) : market.simulate(this.paths, random)));
    this.observe?.();
    evaluateClaim(claim, this.paths, this.claim, history ? undefined : random.key);
    instruments.forEach((instrument, i) =>
      guard(instrument, () => instrument.quote(this.paths, this.quotes[i]), market),
    );
  }

  /** Where trading date `date` starts in the prices and states. */
  offset(date: number): number {
    return date * this.problem.schedule.stride * BLOCK;
  }

  /** Each path's deflator on a date of the grid, times `scale`. The next call with the same `row` overwrites it. */
  deflatorsOn(step: number, scale = 1, row = 0): Float64Array {
    const { deflators } = this.paths;
    const into = this.scratch[row];
    if (!deflators) return into.fill(this.discounts[step] * scale);
    for (let p = 0, at = step * BLOCK; p < BLOCK; p++) into[p] = deflators[at + p] * scale;
    return into;
  }

  /** The same on a trading date. */
  deflators(date: number, scale = 1, row = 0): Float64Array {
    return this.deflatorsOn(date * this.problem.schedule.stride, scale, row);
  }

  /** Today's price of 1 at maturity. */
  get finalDiscount(): number {
    return this.discounts[this.problem.schedule.steps];
  }

  /** What the claim pays after the trading date before, up to and including this one. */
  writeFlow(date: number, target: Row, at: number, scale: number): void {
    const { stride } = this.problem.schedule;
    const { cashFlows } = this.claim;
    const last = date * stride;
    let factors = this.deflatorsOn(last, scale);
    for (let p = 0; p < BLOCK; p++) target[at + p] = cashFlows[last * BLOCK + p] * factors[p];
    for (let step = Math.max(last - stride + 1, 0); step < last; step++) {
      factors = this.deflatorsOn(step, scale);
      for (let p = 0; p < BLOCK; p++) target[at + p] += cashFlows[step * BLOCK + p] * factors[p];
    }
  }

  /** What one unit earns over the period that starts on `date`, after financing. */
  writeGain(instrument: number, date: number, target: Row, at: number, scale: number): void {
    const { begin, end } = this.quotes[instrument];
    const next = this.deflators(date + 1, scale, 1);
    const now = this.problem.instruments[instrument].margined ? next : this.deflators(date, scale);
    const from = date * BLOCK;
    for (let p = 0; p < BLOCK; p++) target[at + p] = end[from + p] * next[p] - begin[from + p] * now[p];
  }

  /** The value of one unit that a trade's cost is a share of: its notional, or else its price, at maturity the closing one. */
  writeTradePrice(instrument: number, date: number, target: Row, at: number, scale: number): void {
    const closing = date === this.problem.schedule.periods;
    const prices = closing ? this.quotes[instrument].end : this.quotes[instrument].begin;
    const from = (closing ? date - 1 : date) * BLOCK;
    const factors = this.deflators(date, scale);
    const { notional } = this.problem.instruments[instrument];
    if (notional !== undefined) for (let p = 0; p < BLOCK; p++) target[at + p] = notional * factors[p];
    else for (let p = 0; p < BLOCK; p++) target[at + p] = Math.abs(prices[from + p]) * factors[p];
  }
}
