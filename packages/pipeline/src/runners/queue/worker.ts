import { setTimeout } from 'node:timers/promises';
import { UnrecoverableError, WaitingError, type Job as QueuedJob } from 'bullmq';
import { PipelineError, type Mistake } from '../../base/mistakes.js';
import { loadPlugins } from '../../registry/load.js';
import { ChildPool } from '../child/children.js';
import { checkFlags, threadsEach } from '../flags.js';
import type { Failure } from '../task.js';
import { whenAborted } from '../../base/concurrency.js';
import { messageOf } from '../../base/text.js';
import { parseAddress } from './address.js';
import { Attempt, JobRevoked, refusal } from './attempt.js';
import { causeOf, isAuthenticationError, isReply } from './causes.js';
import { Connection, QUEUE_NAME } from './connection.js';
import { faultOfJob, type Job } from '../job.js';
import { repairJob, ResilientWorker } from './resilient-worker.js';

const LOST_AFTER_SECONDS = 20;
/** A run that has lost so many workers is probably what crashes them, and fails. */
const MOST_LOST_WORKERS = 50;
/** How long a worker that is told to stop tries to hand its jobs back. */
const SHUTDOWN_SECONDS = 15;

export interface WorkerOptions {
  readonly queue: string;
  readonly plugins: readonly string[];
  readonly threads?: number;
  readonly jobs?: number;
  /** The seconds of silence after which this worker's runs go to others. */
  readonly lostAfter?: number;
  readonly signal: AbortSignal;
  log(message: string): void;
}

/** Takes jobs and has child processes compute them, so that this one is always free to renew its locks. */
class QueueWorker {
  private readonly worker: ResilientWorker;
  private readonly attempts = new Map<Attempt, string>();
  /** The errors that were logged since the last job began. One that repeats is logged once. */
  private readonly logged = new Set<string>();

  constructor(
    private readonly connection: Connection,
    private readonly children: ChildPool,
    private readonly options: WorkerOptions,
  ) {
    const { jobs = 1, lostAfter = LOST_AFTER_SECONDS } = options;
    const { redis } = connection;
    this.worker = new ResilientWorker(QUEUE_NAME, (job, token) => this.process(job, token as string), {
      connection: redis,
      // BullMQ's check of the version needs INFO, which a user may lack. The connection has made its own.
      skipVersionCheck: true,
      concurrency: jobs,
      lockDuration: Math.round(1000 * lostAfter),
      stalledInterval: Math.round(Math.min(250 * lostAfter, 5000)),
      // Counted in `process`, which can tell the submitter.
      maxStalledCount: 1e9,
      runRetryDelay: 1000,
    });
    this.worker.on('lockRenewalFailed', (ids) => {
      for (const [attempt, id] of this.attempts) if (ids.includes(id)) attempt.stop(new JobRevoked('lost'));
    });
    this.worker.on('stalled', (id) => repairJob(redis, this.worker.toKey(id)).catch((error) => this.logError(error)));
    this.worker.on('error', (error) => this.logError(error));
  }

  async close(): Promise<void> {
    const closing = this.worker.close();
    for (const attempt of this.attempts.keys()) attempt.stop(new Error('the worker is stopping'));
    const timeout = this.connection.available ? 1000 * SHUTDOWN_SECONDS : 0;
    await Promise.race([closing, setTimeout(timeout, undefined, { ref: false })]);
  }

  /** The connection reports its own outages, and `process` a lock that is lost. */
  private logError(error: Error): void {
    const { connection, logged } = this;
    if (!connection.available || isAuthenticationError(error) || /\block\b|ECONN/i.test(error.message)) return;
    const message = isReply(error) ? connection.explain(error) : `Redis: ${causeOf(error, connection.address)}`;
    if (!logged.has(message)) this.options.log(message);
    logged.add(message);
  }

  private async process(queued: QueuedJob, token: string): Promise<void> {
    const { connection } = this;
    const id = String(queued.id);
    const fault = faultOfJob(queued.data);
    const log = (message: string): void => this.options.log(`${fault ? id : queued.data.run}: ${message}`);
    const attempt = new Attempt(connection.redis, id, { key: `${this.worker.toKey(id)}:lock`, token }, log);
    let failure: Failure | undefined;
    this.attempts.set(attempt, id);
    this.logged.clear();
    try {
      this.options.signal.throwIfAborted();
      if (fault) failure = refusal(fault);
      else if (queued.stalledCounter > MOST_LOST_WORKERS) failure = { error: 'it has lost too many workers' };
      else log('started');
      failure ??= await attempt.compute(queued.data as Job, this.children);
      log(failure ? `failed: ${failure.error}` : 'done');
      if (failure) await attempt.fail(failure);
    } catch (error) {
      if (error instanceof JobRevoked) {
        const eviction = connection.available && !failure ? await connection.eviction() : undefined;
        if (eviction?.certain) log(`dropped: ${eviction.message}`);
        else if (!failure) log(eviction ? `${error.message}, or ${eviction.message}` : error.message);
        // With this error, BullMQ leaves the job where it is.
        if (error.why === 'lost') throw new WaitingError();
      } else if (isAuthenticationError(error)) {
        // The run is not at fault. Its lock runs out, and it goes on from its checkpoint.
        throw new WaitingError();
      } else if (this.options.signal.aborted) {
        await queued.moveToWait(token);
        log('handed back');
        throw new WaitingError();
      } else {
        failure = { error: `its worker ${isReply(error) ? connection.explain(error) : `failed: ${messageOf(error)}`}` };
        log(failure.error);
        await attempt.fail(failure);
      }
    } finally {
      this.attempts.delete(attempt);
    }
    if (failure) throw new UnrecoverableError(failure.error);
  }
}

/** Serves the queue until the signal stops it. Then it saves its runs, and hands them back. */
export async function serveQueue(options: WorkerOptions): Promise<void> {
  const { queue, plugins, threads, jobs = 1, lostAfter, signal, log } = options;
  checkFlags({ threads, jobs, lostAfter });
  const address = parseAddress(queue);
  const directory = process.cwd();
  const mistakes: Mistake[] = [];
  await loadPlugins(plugins, directory, (index, message) =>
    mistakes.push({ flag: `--plugin ${plugins[index]}`, message }),
  );
  if (mistakes.length > 0) throw new PipelineError(mistakes);

  const connection = await Connection.open(address, log);
  const children = new ChildPool({ plugins, directory, threads: threadsEach(jobs, threads) });
  try {
    const worker = new QueueWorker(connection, children, options);
    log(`waiting for runs from ${address.label}`);
    await new Promise<void>((resolve) => whenAborted(signal, resolve));
    await worker.close();
  } finally {
    connection.close();
    await children.close();
  }
}
