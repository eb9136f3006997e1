import { createRandom, type Observation, type Random } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import type { ExecutorFactory } from '../network/executor.js';
import { scoringProblem, type Run, type Scoring } from '../plugins/assemble.js';
import { Partition } from '../scenario/partition.js';
import { follow, type Hedge } from '../network/follow.js';
import { YearTally, type YearTallies } from '../statistics/actuarial.js';
import { recordExposures } from '../statistics/exposures.js';
import { Tally, type Tallies } from '../statistics/tally.js';
import { Rivals, type Rivalry } from './rivals.js';

export interface EvaluateJob extends Hedge {
  readonly type: 'evaluate';
  readonly followsPolicy: true;
  readonly stress?: Scoring;
  readonly tasks: number;
  readonly tallies: Tallies;
  /** For the actuary's view. */
  readonly years?: YearTallies;
  /** For the exposure to each asset and to rates. */
  readonly exposures?: Float64Array;
  readonly rivalry?: Rivalry;
  /** As in `LedgerOutcome`, where they are wanted. */
  readonly deflators?: Float64Array;
  readonly portfolio?: Float64Array;
}

export function testRandom(seed: number, block: number): Random {
  return createRandom({ seed, purpose: 'test', block });
}

export function evaluateTask(job: EvaluateJob, run: Run, executors: ExecutorFactory): (task: number) => void {
  const problem = scoringProblem(run, job.stress);
  const partition = new Partition(job.tallies.errors.length, job.tasks);
  const tally = new Tally(job.tallies, problem);
  const years = job.years && new YearTally(job.years, problem, job.capital);
  const rivals = new Rivals(run, job.rivalry ?? { baselines: [] }, job.capital);
  const correction = job.strategy.kind === 'network' ? job.strategy.inputs.correction : undefined;
  const sharesTargets = correction?.type === job.rivalry?.liability?.type;
  let taskInHand = 0;
  const work = follow(run, job.strategy, executors, {
    problem,
    partition,
    parts: years !== undefined,
    random: (block) => testRandom(run.spec.seed, block),
    visit(ledger, rule, block, targets) {
      const count = partition.count(block);
      const keep = (into: Float64Array, date: number, values: Float64Array): void =>
        into.set(values.subarray(0, count), date * partition.paths + block * BLOCK);
      tally.begin(block, count);
      const report = (observation: Observation): void => {
        tally.record(observation, ledger.positions);
        if (job.portfolio) keep(job.portfolio, observation.period, observation.wealth);
        if (job.exposures) recordExposures(job.exposures, taskInHand, ledger, observation.period, count);
        years?.recordGains(ledger, observation.period, count);
      };
      rivals.follow(ledger, rule, { task: taskInHand, block, count }, report, sharesTargets ? targets : undefined);
      tally.end(ledger);
      const { periods } = problem.schedule;
      if (job.deflators) keep(job.deflators, 0, ledger.scenario.deflators(periods));
      if (job.portfolio)
        keep(
          job.portfolio,
          periods,
          ledger.errors.map((error) => 0 - error),
        );
      years?.recordFlows(ledger.scenario, block, count);
    },
  });
  return (task) => {
    work((taskInHand = task));
    tally.flush(task);
    years?.flush(task);
  };
}
