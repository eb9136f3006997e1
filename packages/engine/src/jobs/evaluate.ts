import { createRandom, type Random, type Stress } from '@longhedge/core';
import type { ExecutorFactory } from '../network/executor.js';
import { scoringProblem, type Run } from '../run/assemble.js';
import { Partition } from '../simulation/blocks.js';
import { follow, type Hedge } from '../simulation/follow.js';
import { YearTally, type YearTallies } from '../statistics/actuarial.js';
import { Tally, type Tallies } from '../statistics/tally.js';

export interface EvaluateJob extends Hedge {
  readonly type: 'evaluate';
  readonly stress?: Stress;
  readonly tasks: number;
  readonly tallies: Tallies;
  /** For the actuary's view. */
  readonly years?: YearTallies;
}

export function testRandom(seed: number, block: number): Random {
  return createRandom({ seed, purpose: 'test', block });
}

export function evaluateTask(job: EvaluateJob, run: Run, executors: ExecutorFactory): (task: number) => void {
  const problem = scoringProblem(run, job.stress);
  const partition = new Partition(job.tallies.errors.length, job.tasks);
  const tally = new Tally(job.tallies, problem);
  const years = job.years && new YearTally(job.years, problem, job.capital);
  const work = follow(run, job.strategy, executors, {
    problem,
    partition,
    parts: years !== undefined,
    random: (block) => testRandom(run.spec.seed, block),
    visit(ledger, rule, block) {
      const count = partition.count(block);
      tally.begin(block, count);
      ledger.run(job.capital, rule, (observation) => {
        tally.record(observation, ledger.positions);
        years?.recordGains(ledger, observation.period, count);
      });
      tally.end(ledger);
      years?.recordFlows(ledger.scenario, block, count);
    },
  });
  return (task) => {
    work(task);
    tally.flush(task);
    years?.flush(task);
  };
}
