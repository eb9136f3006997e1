import { createRandom, type Block, type Random, type Rule, type RulePolicy, type Solution } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import type { ExecutorFactory } from '../network/executor.js';
import type { InputScalings } from '../network/inputs.js';
import { NetworkRunner, type Pass } from '../network/runner.js';
import { scoringProblem, type Run } from '../run/assemble.js';
import { guard } from '../run/blame.js';
import { Partition } from '../simulation/blocks.js';
import { Ledger } from '../simulation/ledger.js';
import { Scenario } from '../simulation/scenario.js';
import { Tally, type Tallies } from '../statistics/tally.js';

/** A policy that is ready to trade. A network's parameters end with its capital over the spot. */
export type Strategy =
  | { readonly kind: 'network'; readonly inputs: InputScalings; readonly parameters: Float32Array }
  | { readonly kind: 'rule'; readonly solution: Solution };

export interface EvaluateJob {
  readonly type: 'evaluate';
  readonly market?: Block;
  readonly strategy: Strategy;
  readonly capital: number;
  readonly tasks: number;
  readonly tallies: Tallies;
}

export function testRandom(seed: number, block: number): Random {
  return createRandom({ seed, purpose: 'test', block });
}

/** Takes the positions that a network has already chosen. */
function replay(chosen: Float32Array): Rule {
  return ({ period }, positions) => {
    for (let i = 0; i < positions.length; i++) {
      const from = (period * positions.length + i) * BLOCK;
      const units = positions[i];
      for (let p = 0; p < BLOCK; p++) units[p] = chosen[from + p];
    }
  };
}

export function evaluateTask(job: EvaluateJob, run: Run, executors: ExecutorFactory): (task: number) => void {
  const { strategy, capital } = job;
  const problem = scoringProblem(run, job.market);
  const partition = new Partition(job.tallies.errors.length, job.tasks);
  const random = (block: number): Random => testRandom(run.spec.seed, block);
  const tally = new Tally(job.tallies, problem);
  const score = (ledger: Ledger, rule: Rule, block: number): void => {
    tally.begin(block, partition.count(block));
    ledger.run(capital, rule, (observation) => tally.record(observation, ledger.positions));
    tally.end(ledger);
  };

  if (strategy.kind === 'rule') {
    const scenario = new Scenario(problem, { deltas: true, observer: run.problem.market });
    const ledger = new Ledger(scenario);
    const policy = run.policy as RulePolicy;
    const own = guard(policy, () => policy.rule(strategy.solution, run.problem));
    const rule: Rule = (observation, positions) => guard(policy, () => own(observation, positions));
    return (task) => {
      for (let block = partition.start(task); block < partition.start(task + 1); block++) {
        scenario.simulate(random(block));
        score(ledger, rule, block);
      }
      tally.flush(task);
    };
  }

  const runner = new NetworkRunner(run, strategy.inputs, executors, { problems: [problem], trains: false });
  runner.executor.load(strategy.parameters);
  const ledgers = runner.scenarios.map(([scenario]) => new Ledger(scenario));
  const rules = runner.slots.map(({ positions }) => replay(positions as Float32Array));
  const pass: Pass = { partition, random, finish: (slot, block) => score(ledgers[slot], rules[slot], block) };
  return (task) => {
    runner.run(pass, task);
    tally.flush(task);
  };
}
