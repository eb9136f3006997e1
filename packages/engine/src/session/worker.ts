import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import type { Catalogue, CatalogueSource, RunSpec } from '../api.js';
import { JOB_TYPES } from './jobs.js';
import { kernelExecutors } from '../network/kernel.js';
import { assemble } from '../plugins/assemble.js';
import { messageOf } from '../plugins/attribution.js';
import type { Failure, JobMessage } from '../threads/pool.js';
import { TaskQueue } from '../threads/task-queue.js';

const port = parentPort as MessagePort;
const source = workerData as CatalogueSource;
const { default: load } = (await import(source.module)) as { default: (argument: unknown) => Promise<Catalogue> };
const catalogue = await load(source.argument);

let data: RunSpec['data'];

port.on('message', ({ id, spec, keepsData, job, kernel, cells }: JobMessage) => {
  if (!keepsData) data = spec.data;
  const queue = new TaskQueue(cells);
  if (queue.closed) return;
  try {
    const work = JOB_TYPES.createTask(job, assemble({ ...spec, data }, catalogue), kernelExecutors(kernel));
    while (!queue.closed) {
      const task = queue.take();
      if (task === undefined) {
        queue.awaitTasks();
      } else {
        work(task);
        queue.finish();
      }
    }
  } catch (error) {
    port.postMessage({ id, message: messageOf(error) } satisfies Failure);
    queue.fail();
  }
});
