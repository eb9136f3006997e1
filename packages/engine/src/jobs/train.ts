import { createRandom } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import type { ExecutorFactory } from '../network/executor.js';
import type { InputScalings } from '../network/inputs.js';
import { NetworkRunner, type Pass } from '../network/runner.js';
import type { Run } from '../run/assemble.js';
import { Partition } from '../simulation/blocks.js';
import { shareOf } from '../threads/shared.js';

/** The cells of `TrainJob.command`. The round goes up whenever the parameters change. */
export const ROUND = 0;
export const VALIDATES = 1;

export interface TrainJob {
  readonly type: 'train';
  readonly inputs: InputScalings;
  readonly batch: number;
  readonly batchTasks: number;
  readonly validationTasks: number;
  /** Each path's slope is multiplied by this, which keeps the gradient near 1 at any scale of money. */
  readonly slopeScale: number;

  /** Written before each round. */
  readonly command: Float64Array;
  readonly parameters: Float32Array;
  readonly scalars: Float64Array;
  /** The number of each block of the batch in the stream of training paths. */
  readonly blocks: Float64Array;

  /** For each task of a batch: its gradient; its sum of the loss followed by those of the slopes in the scalars. */
  readonly gradients: Float32Array;
  readonly sums: Float64Array;
  /** The error of each validation path. */
  readonly errors: Float64Array;
}

export function trainTask(job: TrainJob, run: Run, executors: ExecutorFactory): (task: number) => void {
  const { loss } = run;
  const { seed } = run.spec;
  const runner = new NetworkRunner(run, job.inputs, executors);
  const { executor, errorPerWealth } = runner;
  const sums = new Float64Array(1 + job.scalars.length);
  let scalars: number[] = [];
  let round = -1;

  const training: Pass = {
    partition: new Partition(job.batch, job.batchTasks),
    random: (block) => createRandom({ seed, purpose: 'train', block: job.blocks[block] }),
    setSlopes: ({ wealth, slopes }, from, to) => {
      const factor = job.slopeScale * errorPerWealth;
      for (let p = from; p < to; p++) {
        const error = wealth[p] * errorPerWealth;
        sums[0] += loss.value(error, scalars);
        slopes[p] = loss.slope(error, scalars) * factor;
        loss.scalars?.slopes?.(error, scalars).forEach((slope, i) => (sums[1 + i] += slope));
      }
    },
  };
  const validation: Pass = {
    partition: new Partition(job.errors.length, job.validationTasks),
    random: (block) => createRandom({ seed, purpose: 'validate', block }),
    finish: (slot, block) => {
      const { wealth, count } = runner.slots[slot];
      for (let p = 0; p < count; p++) job.errors[block * BLOCK + p] = wealth[p] * errorPerWealth;
    },
  };

  return (task) => {
    if (round !== job.command[ROUND]) {
      round = job.command[ROUND];
      scalars = Array.from(job.scalars);
      executor.load(job.parameters);
    }
    if (job.command[VALIDATES]) return runner.run(validation, task);
    sums.fill(0);
    runner.run(training, task);
    executor.drain(shareOf(job.gradients, task, job.parameters.length));
    job.sums.set(sums, task * sums.length);
  };
}
