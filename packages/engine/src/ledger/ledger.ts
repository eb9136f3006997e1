import type { Observation, Rule } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import { isStillHeld, type Scenario } from '../scenario/scenario.js';
import { verifyOutcomes } from '../scenario/verify.js';
import { observationsOf } from './observations.js';

const row = (): Float64Array => new Float64Array(BLOCK);

/** The self-financing account in double precision. Every reported figure comes from it, for networks too. */
export class Ledger {
  /** What is owed less what is held, in money at maturity. */
  readonly errors = row();
  /** Each path's share in the figures of these names in `EvaluateResult`. */
  readonly costs = row();
  readonly turnover = row();
  readonly atLimit = row();
  /** What the trades of the date that is being reported cost, in money on that date. */
  readonly lastCosts = row();
  /** For each instrument, the units held over the period that is being reported, after limits. */
  readonly positions: readonly Float64Array[];
  private readonly observations: readonly Observation[];
  /** In money today. */
  private readonly wealth = row();
  private readonly held: readonly Float64Array[];
  private readonly term = row();
  /** What 1 in cash today has grown to, on the date in hand and at maturity. */
  private readonly growth = row();
  private readonly accrual = row();
  private readonly limited: boolean;
  private countsTurnover = true;

  /** The scenario must quote deltas. `lots` are what a network's positions have been multiplied by. */
  constructor(
    readonly scenario: Scenario,
    private readonly lots?: readonly number[],
  ) {
    const { instruments } = scenario.problem;
    this.positions = instruments.map(row);
    this.held = instruments.map(row);
    this.limited = instruments.some(({ limits }) => limits);
    this.observations = observationsOf(scenario, this.held);
  }

  /** A ledger whose `turnover` is not wanted, which saves work where trading is free. */
  static withoutTurnover(scenario: Scenario): Ledger {
    const ledger = new Ledger(scenario);
    ledger.countsTurnover = false;
    return ledger;
  }

  /** Follows `rule` through the scenario, and calls `report` on each trading date once the positions stand. */
  run(capital: number, rule: Rule, report: (observation: Observation) => void): void {
    const { scenario, wealth, positions, term } = this;
    const { instruments, schedule } = scenario.problem;
    wealth.fill(capital);
    this.cashAccount(schedule.periods, this.accrual);
    for (const sums of [this.costs, this.turnover, this.atLimit]) sums.fill(0);
    for (const observation of this.observations) {
      const { period, wealth: observed } = observation;
      this.arrive(period);
      const growth = this.cashAccount(period, this.growth);
      for (let p = 0; p < BLOCK; p++) observed[p] = wealth[p] * growth[p];
      rule(observation, positions);
      if (this.limited) this.applyLimits();
      for (let i = 0; i < instruments.length; i++) {
        const units = positions[i];
        scenario.writeGain(i, period, term, 0, 1);
        for (let p = 0; p < BLOCK; p++) wealth[p] += units[p] * term[p];
      }
      this.payCosts(period);
      report(observation);
    }
    this.arrive(schedule.periods);
    for (const units of positions) units.fill(0);
    this.cashAccount(schedule.periods, this.growth);
    this.payCosts(schedule.periods);
    for (let p = 0; p < BLOCK; p++) this.errors[p] = 0 - wealth[p] * this.accrual[p];
    verifyOutcomes(scenario, this.errors);
  }

  private cashAccount(date: number, into: Float64Array): Float64Array {
    const { paths, discounts, problem } = this.scenario;
    if (!paths.deflators) return into.fill(1 / discounts[date * problem.schedule.stride]);
    const deflators = this.scenario.deflators(date);
    for (let p = 0; p < BLOCK; p++) into[p] = 1 / deflators[p];
    return into;
  }

  private arrive(date: number): void {
    const { scenario, wealth, term } = this;
    scenario.writeFlow(date, term, 0, 1);
    for (let p = 0; p < BLOCK; p++) wealth[p] -= term[p];
    for (let i = 0; i < this.held.length; i++) {
      if (isStillHeld(scenario.problem, i, date)) this.held[i].set(this.positions[i]);
      else this.held[i].fill(0);
    }
  }

  private payCosts(date: number): void {
    const { scenario, wealth, term, costs, turnover, growth, accrual } = this;
    this.lastCosts.fill(0);
    for (let i = 0; i < this.positions.length; i++) {
      const { cost = 0 } = scenario.problem.instruments[i];
      if (cost === 0 && !this.countsTurnover) continue;
      const [units, held] = [this.positions[i], this.held[i]];
      scenario.writeTradePrice(i, date, term, 0, 1);
      for (let p = 0; p < BLOCK; p++) {
        const traded = term[p] * Math.abs(units[p] - held[p]);
        turnover[p] += traded * growth[p];
        if (cost === 0) continue;
        wealth[p] -= cost * traded;
        costs[p] += cost * traded * accrual[p];
        this.lastCosts[p] += cost * traded * growth[p];
      }
    }
  }

  private applyLimits(): void {
    const { term: binds, atLimit } = this;
    const { instruments, schedule } = this.scenario.problem;
    binds.fill(0);
    instruments.forEach(({ limits }, i) => {
      if (!limits) return;
      const [units, lot] = [this.positions[i], this.lots?.[i] ?? 1];
      const near = (limit: number): number => Math.fround(limit / lot) * lot;
      // A network's positions come clamped to the float32 nearest each limit.
      const [least, most] = [Math.max(limits[0], near(limits[0])), Math.min(limits[1], near(limits[1]))];
      for (let p = 0; p < BLOCK; p++) {
        if (units[p] <= least || units[p] >= most) binds[p] = 1;
        units[p] = Math.min(Math.max(units[p], limits[0]), limits[1]);
      }
    });
    for (let p = 0; p < BLOCK; p++) atLimit[p] += binds[p] / schedule.periods;
  }
}
