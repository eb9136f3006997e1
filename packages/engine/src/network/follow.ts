import type { Problem, Random, Rule, RulePolicy, Solution } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import type { ExecutorFactory } from './executor.js';
import type { InputScalings } from './inputs.js';
import { NetworkRunner } from './runner.js';
import type { Run } from '../plugins/assemble.js';
import { guard } from '../plugins/attribution.js';
import type { Partition } from '../scenario/partition.js';
import { lotsOf } from '../scenario/claims.js';
import { Ledger } from '../ledger/ledger.js';
import { Scenario, type ScenarioOptions } from '../scenario/scenario.js';

/** A policy that is ready to trade. A network's parameters end with its capital over the claim's notional. */
export type Strategy =
  | { readonly kind: 'network'; readonly inputs: InputScalings; readonly parameters: Float32Array }
  | { readonly kind: 'rule'; readonly solution: Solution };

export interface Hedge {
  readonly strategy: Strategy;
  readonly capital: number;
}

/** The paths that a strategy is to be followed on. */
export interface PathSet extends Pick<ScenarioOptions, 'parts' | 'history'> {
  readonly problem: Problem;
  readonly partition: Partition;
  random(block: number): Random;
  /** Gets each block's ledger, with the rule to run it on. */
  visit(ledger: Ledger, rule: Rule, block: number): void;
}

/** Takes the positions that a network has already chosen. */
function chosenRule(chosen: Float32Array, lots: readonly number[]): Rule {
  return ({ period }, positions) => {
    for (let i = 0; i < positions.length; i++) {
      const from = (period * positions.length + i) * BLOCK;
      const [units, lot] = [positions[i], lots[i]];
      for (let p = 0; p < BLOCK; p++) units[p] = chosen[from + p] * lot;
    }
  };
}

/** Gives the function that does one task of the pathSet. Evaluations, backtests and today's trade all go this way. */
export function follow(
  run: Run,
  strategy: Strategy,
  executors: ExecutorFactory,
  pathSet: PathSet,
): (task: number) => void {
  const { problem, partition, random, visit, parts, history } = pathSet;
  if (strategy.kind === 'rule') {
    const scenario = new Scenario(problem, { deltas: true, observer: run.problem.market, parts, history });
    const ledger = new Ledger(scenario);
    const policy = run.policy as RulePolicy;
    const own = guard(policy, () => policy.rule(strategy.solution, run.problem));
    const rule: Rule = (observation, positions) => guard(policy, () => own(observation, positions));
    return (task) => {
      for (let block = partition.start(task); block < partition.start(task + 1); block++) {
        scenario.simulate(random(block));
        visit(ledger, rule, block);
      }
    };
  }
  const lots = lotsOf(run.problem);
  const options = { problems: [problem], trains: false, parts, history };
  const runner = new NetworkRunner(run, strategy.inputs, executors, options);
  runner.executor.load(strategy.parameters);
  const ledgers = runner.scenarios.map(([scenario]) => new Ledger(scenario, lots));
  const rules = runner.slots.map(({ positions }) => chosenRule(positions as Float32Array, lots));
  const finish = (slot: number, block: number): void => visit(ledgers[slot], rules[slot], block);
  return (task) => runner.run({ partition, random, finish }, task);
}
