import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { CatalogueSource, RunSpec } from '../api.js';
import type { ExecutorFactory } from '../network/executor.js';
import type { KernelEngine } from '../network/kernel.js';
import type { Run } from '../plugins/assemble.js';
import { TaskQueue } from './task-queue.js';

/** Work that threads share. It is plain data and shared arrays, into which each task writes its own part. */
export interface Job {
  readonly type: string;
  /** Whether it runs the run's policy, and so may need TensorFlow.js. */
  readonly followsPolicy?: boolean;
}

export type Task = (index: number) => void;

/** How threads are made ready for a job: this one by `createTask`, and the others by the module `worker`. */
export interface JobTypes {
  readonly worker: URL;
  createTask(job: Job, run: Run, executors: ExecutorFactory): Task;
}

/** What a worker is sent for each job, and what it answers if the job throws. */
export interface JobMessage {
  readonly id: number;
  readonly spec: RunSpec;
  /** Whether the spec comes without its data, because they are those of the worker's last job. */
  readonly keepsData?: boolean;
  readonly job: Job;
  readonly kernel: KernelEngine;
  readonly cells: Int32Array;
}

export interface Failure {
  readonly id: number;
  readonly message: string;
}

/** How long the calling thread may keep its event loop waiting, beside one task. */
const PAUSE_MILLISECONDS = 50;

/** A job that is open on every thread. The calling thread works on it too. */
export class OpenJob {
  readonly queue = new TaskQueue();
  failure?: string;
  private nextPause = 0;

  constructor(private readonly work: Task) {}

  /** Runs tasks 0 to `tasks − 1`. `onProgress` gets the share that is done, now and then. */
  async round(tasks: number, onProgress?: (share: number) => void): Promise<void> {
    const { queue } = this;
    queue.issue(tasks);
    while (queue.unfinished > 0) {
      const task = queue.failed ? undefined : queue.take();
      if (task === undefined) {
        queue.awaitProgress(PAUSE_MILLISECONDS);
      } else {
        this.work(task);
        queue.finish();
      }
      if (performance.now() < this.nextPause) continue;
      onProgress?.(1 - queue.unfinished / tasks);
      await setImmediate();
      if (this.failure !== undefined) throw new Error(this.failure);
      this.nextPause = performance.now() + PAUSE_MILLISECONDS;
    }
  }
}

/** Worker threads that serve one job at a time. One that is still starting joins in when it is ready. */
export class Pool {
  private readonly workers = new Set<Worker>();
  /** The loaded data that each worker was last sent. A book's may take hundreds of megabytes. */
  private readonly sent = new WeakMap<Worker, RunSpec['data']>();
  private openJob?: OpenJob;
  private id = 0;

  constructor(
    private readonly source: CatalogueSource,
    private readonly threads: number,
    private readonly jobTypes: JobTypes,
  ) {}

  /** Opens a job for as long as `use` runs. Workers have only the kernel, so a job on TensorFlow.js runs `alone`. */
  async open<T>(run: Run, job: Job, local: Local, use: (openJob: OpenJob) => Promise<T>): Promise<T> {
    const openJob = new OpenJob(this.jobTypes.createTask(job, run, local.executors));
    const message: JobMessage = {
      id: ++this.id,
      spec: run.spec,
      job,
      kernel: local.kernel,
      cells: openJob.queue.cells,
    };
    this.openJob = openJob;
    try {
      if (!local.alone) {
        this.start();
        const withoutData: JobMessage = { ...message, spec: { ...run.spec, data: undefined }, keepsData: true };
        for (const worker of this.workers) {
          worker.postMessage(this.sent.get(worker) === run.spec.data ? withoutData : message);
          this.sent.set(worker, run.spec.data);
        }
      }
      return await use(openJob);
    } finally {
      openJob.queue.close();
      this.openJob = undefined;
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
    // The thread inherits Node's options: an explicit `execArgv` is refused if it has one for the whole process, such as
    // a heap size. An inherited `--input-type` forbids a file as the entry point, so the entry is a `data:` URL.
    const entry = `data:text/javascript,${encodeURIComponent(`import ${JSON.stringify(this.jobTypes.worker.href)};`)}`;
    const worker = new Worker(new URL(entry), { workerData: this.source });
    const fail = (message: string): void => {
      if (this.openJob) this.openJob.failure ??= message;
    };
    worker.on('message', ({ id, message }: Failure) => id === this.id && fail(message));
    worker.on('error', ({ message }) => fail(`a worker thread failed: ${message}`));
    worker.on('exit', (code) => this.workers.delete(worker) && fail(`a worker thread stopped with the code ${code}`));
    worker.unref();
    return worker;
  }
}

/** How the calling thread runs a network, and the build of the kernel that the workers take. */
export interface Local {
  readonly executors: ExecutorFactory;
  readonly kernel: KernelEngine;
  readonly alone: boolean;
}
