import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { CatalogueSource, RunSpec } from '../api.js';
import { createTask, type Job, type Task } from '../jobs/jobs.js';
import type { ExecutorFactory } from '../network/executor.js';
import type { Run } from '../run/assemble.js';
import { Tickets } from './tickets.js';

/** What a worker is sent for each job, and what it answers if the job throws. */
export interface Order {
  readonly id: number;
  readonly spec: RunSpec;
  readonly job: Job;
  readonly cells: Int32Array;
}

export interface Failure {
  readonly id: number;
  readonly message: string;
}

/** How long the calling thread may keep its event loop waiting, beside one task. */
const PAUSE_MILLISECONDS = 50;

/** A job that is open on every thread. The calling thread works on it too. */
export class Crew {
  readonly tickets = new Tickets();
  failure?: string;
  private nextPause = 0;

  constructor(private readonly work: Task) {}

  /** Runs tasks 0 to `tasks − 1`. `onProgress` gets the share that is done, now and then. */
  async round(tasks: number, onProgress?: (share: number) => void): Promise<void> {
    const { tickets } = this;
    tickets.issue(tasks);
    while (tickets.unfinished > 0) {
      const task = tickets.failed ? undefined : tickets.take();
      if (task === undefined) {
        tickets.awaitProgress(PAUSE_MILLISECONDS);
      } else {
        this.work(task);
        tickets.finish();
      }
      if (performance.now() < this.nextPause) continue;
      onProgress?.(1 - tickets.unfinished / tasks);
      await setImmediate();
      if (this.failure !== undefined) throw new Error(this.failure);
      this.nextPause = performance.now() + PAUSE_MILLISECONDS;
    }
  }
}

/** Worker threads that serve one job at a time. One that is still starting joins in when it is ready. */
export class Pool {
  private readonly workers = new Set<Worker>();
  private crew?: Crew;
  private id = 0;

  constructor(
    private readonly source: CatalogueSource,
    private readonly threads: number,
  ) {}

  /** Opens a job for as long as `use` runs. Workers have only the kernel, so a job on TensorFlow.js runs `alone`. */
  async open<T>(run: Run, job: Job, local: Local, use: (crew: Crew) => Promise<T>): Promise<T> {
    const crew = new Crew(createTask(job, run, local.executors));
    const order: Order = { id: ++this.id, spec: run.spec, job, cells: crew.tickets.cells };
    this.crew = crew;
    try {
      if (!local.alone) {
        this.start();
        for (const worker of this.workers) worker.postMessage(order);
      }
      return await use(crew);
    } finally {
      crew.tickets.close();
      this.crew = undefined;
    }
  }

  /** Starts the workers that are missing. */
  start(): void {
    while (this.workers.size < this.threads - 1) this.workers.add(this.spawn());
  }

  async close(): Promise<void> {
    const workers = [...this.workers];
    this.workers.clear();
    await Promise.all(workers.map((worker) => worker.terminate()));
  }

  private spawn(): Worker {
    // The path holds from this file's source too, which is where the tests run it.
    const file = new URL('../../dist/threads/worker.js', import.meta.url);
    // The thread inherits Node's options: an explicit `execArgv` is refused if it has one for the whole process, such as
    // a heap size. An inherited `--input-type` forbids a file as the entry point, so the entry is a `data:` URL.
    const entry = `data:text/javascript,${encodeURIComponent(`import ${JSON.stringify(file.href)};`)}`;
    const worker = new Worker(new URL(entry), { workerData: this.source });
    const fail = (message: string): void => {
      if (this.crew) this.crew.failure ??= message;
    };
    worker.on('message', ({ id, message }: Failure) => id === this.id && fail(message));
    worker.on('error', ({ message }) => fail(`a worker thread failed: ${message}`));
    worker.on('exit', (code) => this.workers.delete(worker) && fail(`a worker thread stopped with the code ${code}`));
    worker.unref();
    return worker;
  }
}

/** How the calling thread runs a network. */
export interface Local {
  readonly executors: ExecutorFactory;
  readonly alone: boolean;
}
