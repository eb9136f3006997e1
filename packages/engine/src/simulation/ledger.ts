import type { Observation, Rule, Series } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import { carries, hasCosts, type Scenario } from './scenario.js';

const row = (): Float64Array => new Float64Array(BLOCK);
const cut = (values: Float64Array, from: number): Float64Array => values.subarray(from, from + BLOCK);

function cutSeries(series: Series, from: number): Series {
  return Object.fromEntries(Object.entries(series).map(([name, values]) => [name, cut(values, from)]));
}

/** The self-financing account in double precision. Every reported figure comes from it, for networks too. */
export class Ledger {
  /** What is owed less what is held, in money at maturity. */
  readonly errors = row();
  /** For each instrument, the units held over the period that is being reported, after limits. */
  readonly positions: readonly Float64Array[];
  private readonly observations: readonly Observation[];
  /** In money today. */
  private readonly wealth = row();
  private readonly held: readonly Float64Array[];
  private readonly term = row();
  private readonly costs: boolean;

  /** The scenario must quote deltas. */
  constructor(private readonly scenario: Scenario) {
    const { instruments, schedule } = scenario.problem;
    this.positions = instruments.map(row);
    this.held = instruments.map(row);
    this.costs = hasCosts(scenario.problem);
    const wealth = row();
    this.observations = Array.from({ length: schedule.periods }, (_, period) => ({
      period,
      count: BLOCK,
      prices: scenario.paths.prices.map((prices) => cut(prices, scenario.offset(period))),
      marketStates: cutSeries(scenario.marketStates, scenario.offset(period)),
      claimStates: cutSeries(scenario.claim.states, scenario.offset(period)),
      wealth,
      instruments: scenario.quotes.map(({ begin, delta }, i) => ({
        price: cut(begin, period * BLOCK),
        delta: cut(delta as Float64Array, period * BLOCK),
        held: this.held[i],
      })),
    }));
  }

  /** Follows `rule` through the scenario, and calls `report` on each trading date once the positions stand. */
  run(capital: number, rule: Rule, report: (observation: Observation) => void): void {
    const { scenario, wealth, positions, term } = this;
    const { instruments, schedule } = scenario.problem;
    wealth.fill(capital);
    for (const observation of this.observations) {
      const { period } = observation;
      this.arrive(period);
      const growth = 1 / scenario.discount(period);
      for (let p = 0; p < BLOCK; p++) observation.wealth[p] = wealth[p] * growth;
      rule(observation, positions);
      for (let i = 0; i < instruments.length; i++) {
        const units = positions[i];
        const { limits } = instruments[i];
        for (let p = 0; limits && p < BLOCK; p++) units[p] = Math.min(Math.max(units[p], limits[0]), limits[1]);
        scenario.writeGain(i, period, term, 0, 1);
        for (let p = 0; p < BLOCK; p++) wealth[p] += units[p] * term[p];
      }
      this.payCosts(period);
      report(observation);
    }
    this.arrive(schedule.periods);
    for (const units of positions) units.fill(0);
    this.payCosts(schedule.periods);
    const growth = 1 / scenario.discount(schedule.periods);
    for (let p = 0; p < BLOCK; p++) this.errors[p] = 0 - wealth[p] * growth;
  }

  private arrive(date: number): void {
    const { scenario, wealth, term } = this;
    scenario.writeFlow(date, term, 0, 1);
    for (let p = 0; p < BLOCK; p++) wealth[p] -= term[p];
    for (let i = 0; i < this.held.length; i++) {
      if (carries(scenario.problem, i, date)) this.held[i].set(this.positions[i]);
      else this.held[i].fill(0);
    }
  }

  private payCosts(date: number): void {
    const { wealth, term } = this;
    for (let i = 0; this.costs && i < this.held.length; i++) {
      this.scenario.writeUnitCost(i, date, term, 0, 1);
      for (let p = 0; p < BLOCK; p++) wealth[p] -= term[p] * Math.abs(this.positions[i][p] - this.held[i][p]);
    }
  }
}
