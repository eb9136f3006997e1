import type { Block } from '@longhedge/core';
import type { ExecutorFactory } from '../network/executor.js';
import { Assembler, type Run } from '../plugins/assemble.js';
import { guard } from '../plugins/attribution.js';
import { contractsTask } from '../revaluation/contracts-job.js';
import { quickTask } from '../revaluation/quick-job.js';
import { sumsTask } from '../revaluation/sums-job.js';
import type { Job, JobTypes, Task } from '../threads/pool.js';
import { trainTask } from '../training/train-job.js';
import { evaluateTask } from '../valuation/evaluate-job.js';
import { priceTask } from '../valuation/price-job.js';

/** A step's own work, from the service `threads`. */
export interface StepJob extends Job {
  readonly type: 'step';
  readonly tasks: number;
  readonly step: Block;
  readonly input: unknown;
}

function stepTask(job: StepJob, { spec, catalogue, problem }: Run): Task {
  const step = new Assembler(spec, catalogue).create('step', job.step, []);
  const work = guard(step, () => {
    if (!step.prepareTasks) throw new Error('it runs tasks on the threads, so it needs prepareTasks');
    return step.prepareTasks(job.input, { problem, seed: spec.seed });
  });
  return (task) => guard(step, () => work(task));
}

const TASKS: Readonly<Record<string, (job: never, run: Run, executors: ExecutorFactory) => Task>> = {
  price: priceTask,
  train: trainTask,
  evaluate: evaluateTask,
  'revalue-quick': quickTask,
  'revalue-sums': sumsTask,
  'revalue-contracts': contractsTask,
  step: stepTask,
};

export const JOB_TYPES: JobTypes = {
  // The path holds from this file's source too, which is where the tests run it.
  worker: new URL('../../dist/session/worker.js', import.meta.url),
  createTask: (job, run, executors) => TASKS[job.type](job as never, run, executors),
};
