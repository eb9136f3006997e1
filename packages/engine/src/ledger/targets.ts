import type { Observation, Rule, Target } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import type { Scenario } from '../scenario/scenario.js';
import { observationsOf } from './observations.js';

/** A baseline's positions and its value of the liability, on every trading date of a scenario. */
export class Targets {
  /** `[period][instrument]`, in units, before limits. */
  readonly positions: readonly (readonly Float64Array[])[];
  /** `[date]`, in money today. At maturity nothing is owed any more. */
  readonly liability: readonly Float64Array[];
  private readonly observations: readonly Observation[];

  constructor(
    private readonly scenario: Scenario,
    private readonly target: Target,
  ) {
    const { instruments, schedule } = scenario.problem;
    const row = (): Float64Array => new Float64Array(BLOCK);
    this.positions = Array.from({ length: schedule.periods }, () => instruments.map(row));
    this.liability = Array.from({ length: schedule.periods + 1 }, row);
    this.observations = observationsOf(scenario, instruments.map(row));
  }

  /** Takes the positions as they stand. */
  readonly rule: Rule = ({ period }, positions) =>
    positions.forEach((units, i) => units.set(this.positions[period][i]));

  /** Call it each time that the scenario has been simulated. */
  update(): void {
    for (const observation of this.observations) {
      const { period } = observation;
      const liability = this.liability[period];
      this.target(observation, this.positions[period], liability);
      const deflators = this.scenario.deflators(period);
      for (let p = 0; p < BLOCK; p++) liability[p] *= deflators[p];
    }
  }
}
