import { createRandom, type Observation } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import type { ExecutorFactory } from '../network/executor.js';
import type { Run } from '../plugins/assemble.js';
import { Partition } from '../scenario/partition.js';
import { follow, type Hedge } from '../network/follow.js';
import type { Ledger } from '../ledger/ledger.js';

/** Stretches of history, each with a price for every grid date, starting at the spot. */
export interface Windows {
  readonly count: number;
  price(window: number, date: number): number;
}

export const NO_OWN_RISK = "an index's history does not show the claim's own risk, such as a fund's tracking error";

/**
 * Gives the function that follows a hedge through one block of windows, and returns their errors. `report` is called
 * on each trading date.
 */
export function replayer(
  run: Run,
  executors: ExecutorFactory,
  { strategy, capital }: Hedge,
  windows: Windows,
  report: (observation: Observation, ledger: Ledger) => void = () => undefined,
): (block: number) => Float64Array {
  const { problem } = run;
  const partition = new Partition(windows.count, Infinity);
  let errors = new Float64Array();
  const work = follow(run, strategy, executors, {
    problem,
    partition,
    random: (block) => createRandom({ seed: 0, purpose: 'history', block }),
    history(prices, block) {
      for (let p = 0; p < BLOCK; p++) {
        const window = Math.min(block * BLOCK + p, windows.count - 1);
        for (let date = 0; date <= problem.schedule.steps; date++)
          prices[date * BLOCK + p] = windows.price(window, date);
      }
    },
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
