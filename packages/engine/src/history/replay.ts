import { createRandom, type Observation, type Problem } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import type { ExecutorFactory } from '../network/executor.js';
import type { Run } from '../plugins/assemble.js';
import { Partition } from '../scenario/partition.js';
import { follow, type Hedge } from '../network/follow.js';
import type { Ledger } from '../ledger/ledger.js';
import { fillPaths } from './past-market.js';
import { pastProblem } from './past-problem.js';
import type { Windows } from './windows.js';

export const NO_OWN_RISK = "an index's history does not show the claim's own risk, such as a fund's tracking error";

/**
 * Gives the function that follows a hedge through one block of windows, and returns their errors. `report` is called
 * on each trading date, and `change` may alter the problem that is replayed.
 */
export function replayer(
  run: Run,
  executors: ExecutorFactory,
  { strategy, capital }: Hedge,
  windows: Windows,
  report: (observation: Observation, ledger: Ledger) => void = () => undefined,
  change: (problem: Problem) => Problem = (problem) => problem,
): (block: number) => Float64Array {
  const { market, schedule } = run.problem;
  const partition = new Partition(windows.count, Infinity);
  let errors = new Float64Array();
  const work = follow(run, strategy, executors, {
    problem: change(pastProblem(run, windows)),
    partition,
    random: (block) => createRandom({ seed: 0, purpose: 'history', block }),
    history: (paths, block) => fillPaths(market, schedule, windows, block * BLOCK, paths),
    visit(ledger, rule, block) {
      ledger.run(capital, rule, (observation) => report(observation, ledger));
      errors = ledger.errors.slice(0, partition.count(block));
    },
  });
  return (block) => {
    work(block);
    return errors;
  };
}
