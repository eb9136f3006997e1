import type { ExecutorFactory } from '../network/executor.js';
import type { Run } from '../run/assemble.js';
import { evaluateTask, type EvaluateJob } from './evaluate.js';
import { priceTask, type PriceJob } from './price.js';
import { trainTask, type TrainJob } from './train.js';

/** Work that threads share. It is plain data and shared arrays, into which each task writes its own part. */
export type Job = PriceJob | TrainJob | EvaluateJob;

export type Task = (index: number) => void;

/** Makes one thread ready for a job. */
export function createTask(job: Job, run: Run, executors: ExecutorFactory): Task {
  switch (job.type) {
    case 'price':
      return priceTask(job, run);
    case 'train':
      return trainTask(job, run, executors);
    case 'evaluate':
      return evaluateTask(job, run, executors);
  }
}
