import type { Solution } from '@longhedge/core';
import type { RunHooks, RunSpec } from '../api.js';
import type { Multiply } from '../network/executor.js';
import type { Runtime } from '../network/runtime.js';
import { Partition } from '../scenario/partition.js';
import type { Job, OpenJob, Pool } from './pool.js';
import { assemble, type Run } from '../plugins/assemble.js';

const MOST_TASKS = 512;
const PROGRESS_MILLISECONDS = 100;

/** A run, with the threads and the engine that compute it and the hooks that it reports to. */
export class RunContext {
  private nextProgress = 0;

  constructor(
    readonly run: Run,
    private readonly pool: Pool,
    readonly runtime: Runtime,
    readonly hooks: RunHooks,
    /** The latest solutions of baselines, which runs of one market, claim and hedge share. */
    readonly solutions = new Map<string, Solution>(),
  ) {}

  /** The same threads and engine for a run with other blocks. */
  variant(changes: Partial<RunSpec>): RunContext {
    const { spec, catalogue } = this.run;
    return new RunContext(
      assemble({ ...spec, ...changes }, catalogue),
      this.pool,
      this.runtime,
      this.hooks,
      this.solutions,
    );
  }

  get multiply(): Multiply {
    return this.runtime.executors.multiply;
  }

  /** The blocks that the engine likes to get together. */
  get blocksAtOnce(): number {
    return this.run.policy.kind === 'network' ? this.runtime.executors.slots(this.run.problem.schedule.periods) : 1;
  }

  tasksFor(paths: number, blocksAtOnce = this.blocksAtOnce): number {
    return new Partition(paths, MOST_TASKS, blocksAtOnce).tasks;
  }

  open<T>(job: Job, use: (openJob: OpenJob) => Promise<T>): Promise<T> {
    const { engine, executors } = this.runtime;
    const alone = engine === 'tfjs' && this.run.policy.kind === 'network' && job.followsPolicy === true;
    return this.pool.open(this.run, job, { executors, kernel: engine === 'native' ? engine : 'wasm', alone }, use);
  }

  /** Runs each task of a job once, and shows the progress through its paths under the step `key`. */
  async sweep(job: Job & { readonly tasks: number }, paths: number, key?: string): Promise<void> {
    const show = (share: number): void => {
      this.hooks.signal?.throwIfAborted();
      if (key !== undefined) this.progress(key, Math.floor(share * paths), paths);
    };
    await this.open(job, (openJob) => openJob.round(job.tasks, (share) => share < 1 && show(share)));
    show(1);
  }

  progress(step: string, done: number, total: number, loss?: number): void {
    const now = performance.now();
    if (now < this.nextProgress && done < total) return;
    this.nextProgress = now + PROGRESS_MILLISECONDS;
    this.hooks.emit({ type: 'progress', step, done, total, loss });
  }
}
