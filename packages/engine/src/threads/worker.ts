import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import type { Catalogue, CatalogueSource } from '../api.js';
import { createTask } from '../jobs/jobs.js';
import { nativeExecutors } from '../network/native.js';
import { assemble } from '../run/assemble.js';
import { messageOf } from '../run/blame.js';
import type { Failure, Order } from './pool.js';
import { Tickets } from './tickets.js';

const port = parentPort as MessagePort;
const source = workerData as CatalogueSource;
const { default: load } = (await import(source.module)) as { default: (argument: unknown) => Promise<Catalogue> };
const catalogue = await load(source.argument);

port.on('message', ({ id, spec, job, cells }: Order) => {
  const tickets = new Tickets(cells);
  if (tickets.closed) return;
  try {
    const work = createTask(job, assemble(spec, catalogue), nativeExecutors());
    while (!tickets.closed) {
      const task = tickets.take();
      if (task === undefined) {
        tickets.awaitTasks();
      } else {
        work(task);
        tickets.finish();
      }
    }
  } catch (error) {
    port.postMessage({ id, message: messageOf(error) } satisfies Failure);
    tickets.fail();
  }
});
