import { demandObservable, statesToday, type Claim, type Market, type Observation } from '@longhedge/core';
import type { ClaimPaths, Problem } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import type { MarketDay, TradingDay } from '../api.js';
import { replayer } from '../history/replay.js';
import { contentsOf, type Windows } from '../history/windows.js';
import type { ExecutorFactory } from '../network/executor.js';
import type { Hedge } from '../network/follow.js';
import { altered } from '../plugins/altered.js';
import type { Run } from '../plugins/assemble.js';
import { renamed } from '../plugins/attribution.js';
import { afterShock, spotsOf } from '../plugins/shock.js';
import type { RunContext } from '../threads/run-context.js';
import { levelsOf } from './today.js';

/** What takes the place of the replay's own on the day. */
interface Changes {
  readonly claimStates?: Readonly<Record<string, number>>;
  /** Added to the wealth. */
  readonly cash?: number;
  /** For each instrument, the factor on what a network holds from the period before. */
  readonly heldFactors?: readonly number[];
}

/** The last trading date of a replay. Every path of the observation is the same. */
export interface Seen {
  readonly observation: Observation;
  readonly units: readonly number[];
  readonly contracts: readonly { readonly strike?: number; readonly expiry?: number }[];
}

/** Adds to `found` what a replay shows on `period`. */
const seeing =
  (period: number, found: Seen[]): Parameters<typeof replayer>[4] =>
  (observation, { positions, scenario: { problem, paths } }) => {
    if (observation.period !== period) return;
    found.push({
      observation: structuredClone(observation),
      units: positions.map(([units]) => units),
      contracts: problem.instruments.map((instrument) => instrument.contract?.(paths, period, 0) ?? {}),
    });
  };

/** On its own day a market needs no history to know its states. */
function onOwnDay(market: Market): Market {
  const states = statesToday(market);
  const observe: NonNullable<Market['observe']> = (paths) =>
    Object.entries(states).forEach(([name, value]) => paths.states[name].fill(value));
  return renamed(altered(market, { implied: { needsCurves: false, needsVolatilities: [], observe } }), market);
}

/**
 * Follows the policy along the days so far, which gives a recurrent network its memory. Today takes the place of the last
 * trading date, and the later dates repeat it.
 */
export class DayReplay {
  readonly period: number;
  /** `[date][asset]` in the run's points, up to that trading date. */
  private readonly prices: readonly (readonly number[])[];
  private readonly run: Run;
  private readonly windows: Windows;
  /** The claim's own outcome, which is the same in every pass. */
  private owed?: ClaimPaths;

  constructor(
    private readonly context: RunContext,
    private readonly hedge: Hedge,
    private readonly day: TradingDay,
  ) {
    const { run } = context;
    const { market, schedule } = run.problem;
    const { past, today } = day;
    this.period = Math.floor((past.length - 1) / schedule.stride);
    const days = [...past.slice(0, this.period * schedule.stride), today];
    const levels = levelsOf(run, day);
    this.prices = days.map(({ prices }) => prices.map((price, asset) => price / levels[asset]));
    const isOwnDay = past.length === 1 && today === past[0];
    this.run = isOwnDay ? { ...run, problem: { ...run.problem, market: onOwnDay(market) } } : run;
    const on = (date: number): MarketDay => days[Math.min(date, days.length - 1)];
    const hasCurves = today.curve ?? (isOwnDay && market.curve);
    this.windows = {
      count: 1,
      price: (_, date, asset) => on(date).prices[asset] / levels[asset],
      curve: hasCurves ? (_, date) => on(date).curve ?? market : undefined,
      volatilities: today.volatilities?.map((volatility, asset) =>
        volatility === undefined ? undefined : (_, date) => on(date).volatilities?.[asset] ?? volatility,
      ),
    };
    demandObservable(this.run.problem.market, contentsOf(this.windows, today.prices.length));
  }

  follow({ claimStates = {}, cash = 0, heldFactors }: Changes = {}): Seen {
    const { period, run, context } = this;
    const row = period * run.problem.schedule.stride * BLOCK;
    const change = (problem: Problem): Problem => {
      const claim = this.afterFirstMove(problem.claim);
      const evaluate: Claim['evaluate'] = (paths, into) => {
        if (!this.owed) claim.evaluate(paths, into);
        const { cashFlows, states } = (this.owed ??= structuredClone(into));
        into.cashFlows.set(cashFlows);
        for (let path = 0; path < BLOCK; path++) into.cashFlows[row + path] -= cash;
        for (const [name, all] of Object.entries(into.states)) {
          all.set(states[name]);
          if (name in claimStates) all.fill(claimStates[name], row, row + BLOCK);
        }
      };
      return { ...problem, claim: renamed(altered(claim, { evaluate }), problem.claim) };
    };
    const { executors } = context.runtime;
    const holding: ExecutorFactory = altered(executors, {
      create(plan, network) {
        const carry = Float32Array.from(plan.carry);
        heldFactors?.forEach((factor, i) => (carry[period * plan.instruments + i] *= factor));
        return executors.create({ ...plan, carry }, network);
      },
    });
    const found: Seen[] = [];
    replayer(run, holding, this.hedge, this.windows, seeing(period, found), change)(0);
    return found[0];
  }

  /** The last trading date at its own prices, where today has taken its place. */
  trueDate(): Seen | undefined {
    const { day, run, context, hedge, period, windows } = this;
    if (day.today === day.past[period * run.problem.schedule.stride]) return undefined;
    const levels = levelsOf(run, day);
    const last = day.past.length - 1;
    const price: Windows['price'] = (_, date, asset) => day.past[Math.min(date, last)].prices[asset] / levels[asset];
    const found: Seen[] = [];
    replayer(run, context.runtime.executors, hedge, { ...windows, price }, seeing(period, found))(0);
    return found[0];
  }

  /** Within the first period, today's prices are a shock after issue. */
  private afterFirstMove(claim: Claim): Claim {
    const { market } = this.run.problem;
    const [spots] = this.prices;
    const hasMoved = spotsOf(market).some((spot, asset) => Math.abs(spots[asset] / spot - 1) > 1e-12);
    return hasMoved ? afterShock(claim, altered(market, { spot: spots[0], spots }), market) : claim;
  }
}
