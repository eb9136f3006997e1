import type { Observation, Rule } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import { Ledger } from '../ledger/ledger.js';
import { Surplus } from '../ledger/surplus.js';
import { Targets } from '../ledger/targets.js';
import type { Run } from '../plugins/assemble.js';
import { ruleOf, targetOf, tradesTarget, UNHEDGED, type SolvedBaseline } from '../plugins/baselines.js';
import type { Scenario } from '../scenario/scenario.js';
import { recordPathRisk, type PathTallies } from '../statistics/path-risk.js';

/** One hedge on the test paths, in shared memory. */
export interface Outcomes {
  readonly errors: Float64Array;
  /** What the run's loss takes as the errors. It is `errors` itself, unless the loss is on the path. */
  readonly amounts: Float64Array;
}

/** What an evaluation follows beside the run's policy. */
export interface Rivalry {
  readonly baselines: readonly (SolvedBaseline & Outcomes)[];
  readonly unhedged?: Outcomes;
  /** The baseline that values the liability, and the policy's own amounts where its loss is on the path. */
  readonly liability?: SolvedBaseline;
  readonly amounts?: Float64Array;
  readonly alongPath?: PathTallies;
}

/** One thread's part in a rivalry. */
export class Rivals {
  /** Undefined for the baseline that takes the positions of the liability's targets. */
  private readonly rules: readonly (Rule | undefined)[];
  private readonly own: Surplus;
  private readonly other: Surplus;
  private readonly known = new Map<Scenario, { ledger: Ledger; targets?: Targets }>();

  constructor(
    private readonly run: Run,
    private readonly rivalry: Rivalry,
    private readonly capital: number,
  ) {
    this.rules = rivalry.baselines.map((baseline) =>
      baseline.type === rivalry.liability?.type && tradesTarget(run, baseline) ? undefined : ruleOf(run, baseline),
    );
    [this.own, this.other] = [new Surplus(run.problem.schedule), new Surplus(run.problem.schedule)];
  }

  /**
   * Runs the policy's `ledger` on a block, and then each rival on the same scenario. `ready` are targets that the
   * policy has already worked out with the liability's baseline.
   */
  follow(
    ledger: Ledger,
    rule: Rule,
    { task, block, count }: Readonly<Record<'task' | 'block' | 'count', number>>,
    report: (observation: Observation) => void,
    ready?: Targets,
  ): void {
    const { run, rivalry, capital, own, other } = this;
    const { scenario } = ledger;
    const { liability, unhedged, alongPath } = rivalry;
    const spare = this.known.get(scenario) ?? {
      ledger: Ledger.withoutTurnover(scenario),
      targets: liability && !ready ? new Targets(scenario, targetOf(run, liability)) : undefined,
    };
    this.known.set(scenario, spare);
    spare.targets?.update();
    const targets = liability && (ready ?? spare.targets);
    own.follow(ledger, capital, rule, targets, report);
    if (rivalry.amounts) own.writeErrors(run.loss, ledger, count, rivalry.amounts, block * BLOCK);
    const score = (rival: Rule, { errors, amounts }: Outcomes, needsSurplus = run.loss.path !== undefined): void => {
      other.follow(spare.ledger, capital, rival, needsSurplus ? targets : undefined);
      errors.set(spare.ledger.errors.subarray(0, count), block * BLOCK);
      other.writeErrors(run.loss, spare.ledger, count, amounts, block * BLOCK);
    };
    rivalry.baselines.forEach((outcomes, i) => score(this.rules[i] ?? (targets as Targets).rule, outcomes));
    if (unhedged) score(UNHEDGED, unhedged, true);
    if (alongPath) recordPathRisk(alongPath, task, block, count, own, other);
  }
}
