import { setTimeout } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import { startOf, type FinishedStep } from '../../store/records.js';
import type { KeyedStep } from '../../plan/keys.js';
import { followSteps, type Failure, type Sink, type Task } from '../task.js';
import { whenAborted } from '../../base/concurrency.js';
import { isRecord } from '../../base/text.js';
import { isOutOfMemory } from './causes.js';
import type { Connection } from './connection.js';
import { JobStore, FIELDS, fieldsOfStep, SharedFile } from './job-store.js';
import { idOf, JOB_OPTIONS, jobOf, type Job } from '../job.js';
import { failureOf, malformed, namesOwnFiles, RunFailed } from './replies.js';

const MOST_SUBMISSIONS = 10;
const MILLISECONDS_BETWEEN_RENEWALS = 3600e3;

/** What the submissions of a study share. */
interface SubmissionContext {
  readonly connection: Connection;
  readonly queue: Queue;
  /** Who waits for this run. Its data stays in Redis until all who do have left. */
  readonly reader: string;
  exclusively<T>(work: () => Promise<T>): Promise<T>;
  /** The milliseconds until the next poll. */
  pollInterval(): number;
}

/** One run in the queue, from the side of the command that waits for it. */
export class Submission {
  private readonly job: Job;
  private readonly id: string;
  private readonly store: JobStore;
  private readonly files: readonly SharedFile[];
  private submissions = 0;
  private uploaded = false;
  private dataLost = false;
  private nextRenewal = 0;
  private saved: unknown;

  constructor(
    private readonly context: SubmissionContext,
    private readonly task: Task,
    private readonly sink: Sink,
    private readonly signal: AbortSignal,
  ) {
    this.job = jobOf(task);
    this.id = idOf(this.job);
    this.store = new JobStore(context.connection.redis, this.id);
    this.files = task.files.map(({ digest }) => new SharedFile(context.connection.redis, digest));
  }

  /** When it is stopped the job stays in the queue, and its results wait there for the same command. */
  async run(): Promise<Failure | undefined> {
    let failure: Failure | undefined;
    try {
      await this.abortable(this.store.clearFailure());
      await followSteps(this.task, this.sink, (step, policy) => this.waitFor(step, policy));
    } catch (error) {
      this.signal.throwIfAborted();
      // A full Redis fails only the runs that need more room. Fetching the others frees some.
      if (isOutOfMemory(error)) failure = { error: this.context.connection.explain(error) };
      else if (error instanceof RunFailed) failure = await this.withEviction(error.failure);
      else throw error;
      for (const message of failure.warnings ?? []) this.sink.emit({ type: 'warning', message });
    }
    await this.abortable(Promise.all([this.store, ...this.files].map((each) => each.leave(this.context.reader))));
    return failure;
  }

  /** An evicted key shows as a missing file, a malformed result or a lost worker, so the eviction is named too. */
  private async withEviction(failure: Failure): Promise<Failure> {
    const eviction = await this.abortable(this.context.connection.eviction());
    if (!eviction || !(eviction.certain || this.dataLost)) return failure;
    return { ...failure, error: `${failure.error}; ${eviction.message}` };
  }

  /** After a restart or a flush the data is uploaded again. After an eviction that would only repeat it. */
  private async noteDataLoss(): Promise<void> {
    [this.uploaded, this.dataLost] = [false, true];
    const eviction = await this.abortable(this.context.connection.eviction());
    if (eviction?.certain) throw new RunFailed({ error: 'its data has left the queue' });
  }

  /** Rejects on a request to stop, since a Redis command waits for as long as the server is down. */
  private abortable<T>(command: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const forget = whenAborted(this.signal, () => reject(this.signal.reason));
      command.then(resolve, reject).finally(forget);
    });
  }

  private async join(): Promise<void> {
    await Promise.all([this.store, ...this.files].map((each) => each.join(this.context.reader)));
    this.nextRenewal = performance.now() + MILLISECONDS_BETWEEN_RENEWALS;
  }

  /** Uploads the job's input files, and the finished steps and checkpoint that the output folder holds. */
  private async upload(): Promise<void> {
    const { state, files } = this.task;
    this.uploaded = true;
    await this.join();
    for (const [index, file] of this.files.entries()) await file.upload(files[index].bytes);
    // A step with tables is left to the worker, since another submitter would look for them.
    for (const record of [...state.steps.values()].filter(({ tables }) => tables.length === 0)) {
      await this.store.seed(fieldsOfStep(record, state.policies.get(record.policy ?? '')));
    }
    if (state.unfinished) await this.store.seed({ [FIELDS.checkpoint]: JSON.stringify(state.unfinished) });
  }

  /** An id that is in the queue is not added twice. */
  private async submit(): Promise<void> {
    await this.upload();
    await this.context.queue.add('run', this.job, { jobId: this.id, ...JOB_OPTIONS });
  }

  private async waitFor(step: KeyedStep, policy: string | undefined): Promise<FinishedStep> {
    const { context, store, sink } = this;
    let start: number | undefined;
    const begin = (resumed: boolean): number => {
      if (start === undefined) sink.emit({ type: 'step-start', step: step.name, resumed });
      return (start ??= performance.now());
    };
    for (;;) {
      if (performance.now() >= this.nextRenewal) await this.abortable(this.join());
      // Asked before the results are read: a job that has left the queue has written all of them.
      const queued = await this.abortable(context.connection.redis.exists(context.queue.toKey(this.id)));
      const fields = [FIELDS.step(step.key), FIELDS.failure, FIELDS.progress, FIELDS.saved, FIELDS.version];
      const [finished, failure, progress, saved, version] = await this.abortable(store.read(...fields));
      if (finished !== undefined) {
        const since = begin(false);
        const record = await this.fetch(step, policy);
        const { seconds } = record.result;
        const own = typeof seconds === 'number' ? seconds : (performance.now() - since) / 1000;
        sink.emit({ type: 'step-end', step: step.name, seconds: own });
        return record;
      }
      if (saved !== this.saved) await this.fetchCheckpoint(step, saved);
      if (isRecord(failure)) throw new RunFailed(failureOf(failure));
      if (version === undefined) await this.noteDataLoss();
      if (!queued) {
        if (++this.submissions > MOST_SUBMISSIONS)
          throw new RunFailed({ error: 'its job keeps leaving the queue undone' });
        await this.abortable(context.exclusively(() => this.submit()));
      } else if (!this.uploaded) {
        // The job of an earlier command may have outlived its data.
        await this.abortable(context.exclusively(() => this.upload()));
      } else if (isRecord(progress) && progress.step === step.name) {
        begin(progress.resumed === true);
        const [done, total] = [Number(progress.done), Number(progress.total)];
        const loss = typeof progress.loss === 'number' ? progress.loss : undefined;
        if (done >= 0 && done <= total && total > 0)
          sink.emit({ type: 'progress', step: step.name, done, total, loss });
      }
      await setTimeout(context.pollInterval(), undefined, { signal: this.signal });
    }
  }

  /** With a copy in the folder, the run can go on without this Redis. */
  private async fetchCheckpoint({ key }: KeyedStep, saved: unknown): Promise<void> {
    const unfinished = await this.abortable(this.store.unfinished());
    if (unfinished?.key === key) await this.sink.checkpoint(unfinished);
    this.saved = saved;
  }

  private async fetch(step: KeyedStep, before: string | undefined): Promise<FinishedStep> {
    const { record, policy } = (await this.abortable(this.store.step(step.key))) ?? {};
    if (record?.name !== step.name || !namesOwnFiles(step, record)) throw malformed(step);
    if (record.startedFrom !== startOf(this.task.state, before)) {
      const cause = "the queue's result comes from another training of the same settings than this folder's";
      throw new RunFailed({ error: `step ${step.name}: ${cause}; run the command again when no other waits for it` });
    }
    for (const table of record.tables) await this.sink.table(step, table, this.chunks(step, table));
    await this.sink.finish(record, policy);
    return record;
  }

  private async *chunks(step: KeyedStep, table: string): AsyncGenerator<string> {
    const [count] = await this.abortable(this.store.read(FIELDS.table(step.key, table)));
    if (!Number.isInteger(count)) throw malformed(step);
    for (let chunk = 0; chunk < (count as number); chunk++) {
      const text = await this.abortable(this.store.text(FIELDS.table(step.key, table, chunk)));
      if (text === null) throw malformed(step);
      yield text;
    }
  }
}
