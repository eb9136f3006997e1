import type { Loss, Observation, Rule, Schedule } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import { guard } from '../plugins/attribution.js';
import type { Ledger } from './ledger.js';
import type { Targets } from './targets.js';

/** The portfolio less the liability, in money today, on each trading date of a block and then at maturity. */
export class Surplus {
  readonly byDate: readonly Float64Array[];
  /** One path's surplus, and the slopes that a loss last gave for it. */
  private readonly path: Float64Array;
  readonly slopes: Float64Array;

  constructor(private readonly schedule: Schedule) {
    this.byDate = Array.from({ length: schedule.periods + 1 }, () => new Float64Array(BLOCK));
    this.path = new Float64Array(schedule.periods + 1);
    this.slopes = new Float64Array(schedule.periods + 1);
  }

  /** Runs the ledger, and keeps its surplus where there are `targets` to value the liability. */
  follow(
    ledger: Ledger,
    capital: number,
    rule: Rule,
    targets?: Targets,
    report?: (observation: Observation) => void,
  ): void {
    const { scenario, errors } = ledger;
    ledger.run(capital, rule, (observation) => {
      report?.(observation);
      if (!targets) return;
      const { period, wealth } = observation;
      const [surplus, liability, deflators] = [
        this.byDate[period],
        targets.liability[period],
        scenario.deflators(period),
      ];
      for (let p = 0; p < BLOCK; p++) surplus[p] = wealth[p] * deflators[p] - liability[p];
    });
    const [final, deflators] = [this.byDate[this.schedule.periods], scenario.deflators(this.schedule.periods)];
    for (let p = 0; p < BLOCK; p++) final[p] = 0 - errors[p] * deflators[p];
  }

  /** What a loss on the path makes of path `p`. */
  amount(loss: Loss, p: number): number {
    const { byDate, path, slopes } = this;
    for (let date = 0; date < path.length; date++) path[date] = byDate[date][p];
    return loss.path?.(path, slopes.fill(0), this.schedule) as number;
  }

  /** Writes what the loss takes as the error of each of the first `count` paths, from `into[at]` on. */
  writeErrors(loss: Loss, { errors }: Ledger, count: number, into: Float64Array, at: number): void {
    if (!loss.path) return into.set(errors.subarray(0, count), at);
    guard(loss, () => {
      for (let p = 0; p < count; p++) into[at + p] = this.amount(loss, p);
    });
  }
}
