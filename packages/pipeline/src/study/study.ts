import { setMaxListeners } from 'node:events';
import type { Plugin, Results } from '@longhedge/core';
import type { Plan, PlannedRun } from '../plan/plan.js';
import type { PipelineEvent } from '../base/options.js';
import type { OutputFolder } from '../store/folder.js';
import type { RunFolder } from '../store/run-folder.js';
import { recordsOf } from '../store/records.js';
import { ResultsCollector, summaryOf, resultOf } from './results.js';
import { followSteps, type Failure, type Runner, type Sink, type Task } from '../runners/task.js';
import { createMutex, whenAborted } from '../base/concurrency.js';

/** When writing the results takes longer than this, writes are throttled to a tenth of the elapsed time. */
const SLOW_WRITE_MILLISECONDS = 2000;

export interface ScheduledRun {
  readonly run: PlannedRun;
  readonly task: Task;
  readonly folder: RunFolder;
}

export const isFinished = ({ task }: ScheduledRun): boolean => recordsOf(task.state, task.steps).every(Boolean);

/** Hands runs to a runner and stores what they produce. It is the only writer of the output folder. */
export class Study {
  private readonly collector: ResultsCollector;
  private readonly exclusively = createMutex();
  private nextWrite = 0;

  constructor(
    private readonly plan: Plan,
    private readonly steps: readonly Plugin<'step'>[],
    private readonly output: OutputFolder,
    folders: readonly RunFolder[],
    private readonly emit: (event: PipelineEvent) => void,
  ) {
    this.collector = new ResultsCollector(plan.name, folders);
  }

  /** Resolves to all the results that the folder then holds. */
  async complete(scheduled: readonly ScheduledRun[], runner: Runner, signal?: AbortSignal): Promise<Results> {
    const [finished, pending] = [scheduled.filter(isFinished), scheduled.filter((each) => !isFinished(each))];
    for (const each of finished) {
      const sink = await this.start(each);
      await followSteps(each.task, sink, ({ name }) => Promise.reject(new Error(`the step ${name} is not finished`)));
      await this.end(each);
    }
    await this.writeResults();
    for (const { folder } of finished) this.emit({ type: 'run-end', run: folder.id, result: resultOf(folder) });
    try {
      await this.share(pending, runner, signal);
    } catch (error) {
      // Saving may fail for the same cause. The first error is the one to report.
      await this.conclude().catch(() => undefined);
      throw error;
    }
    return this.conclude();
  }

  private async share(pending: ScheduledRun[], runner: Runner, signal?: AbortSignal): Promise<void> {
    const halt = new AbortController();
    setMaxListeners(0, halt.signal);
    const forget = whenAborted(signal, () => halt.abort(signal?.reason));
    const faults: unknown[] = [];
    const serve = async (): Promise<void> => {
      for (let next = pending.shift(); next; next = pending.shift()) {
        const each = next;
        const sink = await this.exclusively(() => (halt.signal.throwIfAborted(), this.start(each)));
        const failure = await runner.run(each.task, sink, halt.signal);
        await this.exclusively(async () => {
          await this.end(each, failure);
          if (performance.now() >= this.nextWrite) await this.writeResults();
          this.emit({ type: 'run-end', run: each.run.id, result: resultOf(each.folder) });
        });
      }
    };
    const stop = (error: unknown): void => {
      faults.push(error);
      halt.abort(error);
    };
    await Promise.all(Array.from({ length: Math.min(runner.slots, pending.length) }, () => serve().catch(stop)));
    forget();
    // A checkpoint that could not be saved matters more than the request to stop.
    if (faults.length > 0) throw faults.find((fault) => fault !== signal?.reason) ?? faults[0];
  }

  private async start({ run: { id }, task, folder }: ScheduledRun): Promise<Sink> {
    this.emit({ type: 'run-start', run: id, ...task.runtime });
    await folder.begin(this.plan);
    return {
      emit: (event) => this.emit({ ...event, run: id }),
      table: (step, name, csv) => folder.table(step, name, csv),
      checkpoint: (unfinished) => folder.checkpoint(unfinished),
      finish: (record, policy) => folder.finish(record, policy),
    };
  }

  private end({ run, task, folder }: ScheduledRun, failure?: Failure): Promise<void> {
    return folder.end(summaryOf(this.plan, run, task, failure));
  }

  private async writeResults(): Promise<Results> {
    const start = performance.now();
    const results = this.collector.results();
    if (results.runs.length > 0) {
      const { presentResults } = await import('@longhedge/report/present');
      const presented = await presentResults(results, this.steps);
      await this.output.writeResults(results, presented);
      for (const { fault } of presented) if (fault) this.emit({ type: 'notice', message: fault });
    }
    const spent = performance.now() - start;
    this.nextWrite = spent > SLOW_WRITE_MILLISECONDS ? start + 10 * spent : 0;
    return results;
  }

  private async conclude(): Promise<Results> {
    const results = await this.writeResults();
    if (results.runs.length > 0) await this.output.writeReport(results, this.steps);
    return results;
  }
}
