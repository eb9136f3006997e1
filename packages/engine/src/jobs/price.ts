import { allocateClaimPaths, allocatePaths, createRandom } from '@longhedge/core';
import type { Pricing, Schedule } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import type { Run } from '../run/assemble.js';
import { guard } from '../run/blame.js';
import { Partition } from '../simulation/blocks.js';
import { discountFactors } from '../simulation/scenario.js';

export interface PriceJob {
  readonly type: 'price';
  readonly paths: number;
  readonly tasks: number;
  readonly schedule: Schedule;
  /** For each task, the sum of the discounted cash flows and the sum of their squares. */
  readonly sums: Float64Array;
}

export function priceTask(job: PriceJob, { spec, problem: { market, claim } }: Run): (task: number) => void {
  const partition = new Partition(job.paths, job.tasks);
  const paths = allocatePaths(market, job.schedule, BLOCK);
  const owed = allocateClaimPaths(claim, paths);
  const discounts = discountFactors({ market, schedule: job.schedule });
  return (task) => {
    let [sum, squares] = [0, 0];
    for (let block = partition.start(task); block < partition.start(task + 1); block++) {
      const random = createRandom({ seed: spec.seed, purpose: 'price', block });
      guard(market, () => (market.pricing as Pricing).simulate(paths, random));
      owed.cashFlows.fill(0);
      guard(claim, () => claim.evaluate(paths, owed));
      for (let p = 0, count = partition.count(block); p < count; p++) {
        let value = 0;
        for (let date = 0; date < discounts.length; date++) value += discounts[date] * owed.cashFlows[date * BLOCK + p];
        sum += value;
        squares += value * value;
      }
    }
    job.sums.set([sum, squares], 2 * task);
  };
}
