import type { Problem, Random, Rule, RulePolicy, Solution } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import type { ExecutorFactory } from './executor.js';
import type { InputScalings } from './inputs.js';
import { NetworkRunner } from './runner.js';
import type { Run } from '../plugins/assemble.js';
import { guardedRule, ruleOf, UNHEDGED } from '../plugins/baselines.js';
import type { Targets } from '../ledger/targets.js';
import type { Correction } from './correction.js';
import type { Partition } from '../scenario/partition.js';
import { lotsOf } from '../scenario/claims.js';
import { Ledger } from '../ledger/ledger.js';
import { Scenario, type ScenarioOptions } from '../scenario/scenario.js';

/** What trades in a network's place when that was no better on the validation paths. */
export type Fallback = 'baseline' | 'unhedged';

/** A policy that is ready to trade. A network's parameters end with its capital over the claim's notional. */
export type Strategy =
  | {
      readonly kind: 'network';
      readonly inputs: InputScalings;
      readonly parameters: Float32Array;
      readonly kept?: Fallback;
    }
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
  /** Gets each block's ledger, with the rule to run it on, and the targets of a network's baseline. */
  visit(ledger: Ledger, rule: Rule, block: number, targets?: Targets): void;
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

/** The rule that trades, unless a network does. */
export function ruleInPlace(run: Run, strategy: Strategy): Rule | undefined {
  if (strategy.kind === 'rule') return guardedRule(run.policy as RulePolicy, strategy.solution, run);
  if (strategy.kept === 'unhedged') return UNHEDGED;
  return strategy.kept && ruleOf(run, strategy.inputs.correction as Correction);
}

/** Gives the function that does one task of the pathSet. Evaluations, backtests and today's trade all go this way. */
export function follow(
  run: Run,
  strategy: Strategy,
  executors: ExecutorFactory,
  pathSet: PathSet,
): (task: number) => void {
  const { problem, partition, random, visit, parts, history } = pathSet;
  const rule = ruleInPlace(run, strategy);
  if (rule || strategy.kind === 'rule') {
    const scenario = new Scenario(problem, { deltas: true, observer: run.problem.market, parts, history });
    const ledger = new Ledger(scenario);
    return (task) => {
      for (let block = partition.start(task); block < partition.start(task + 1); block++) {
        scenario.simulate(random(block));
        visit(ledger, rule as Rule, block);
      }
    };
  }
  const lots = lotsOf(run.problem);
  const options = { problems: [problem], trains: false, parts, history };
  const runner = new NetworkRunner(run, strategy.inputs, executors, options);
  runner.executor.load(strategy.parameters);
  const ledgers = runner.scenarios.map(([scenario]) => new Ledger(scenario, lots));
  const rules = runner.slots.map(({ positions }) => chosenRule(positions as Float32Array, lots));
  const finish = (slot: number, block: number): void =>
    visit(ledgers[slot], rules[slot], block, runner.slots[slot].targets);
  return (task) => runner.run({ partition, random, finish }, task);
}
