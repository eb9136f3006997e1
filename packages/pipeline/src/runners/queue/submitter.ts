import { hostname } from 'node:os';
import { resolve } from 'node:path';
import { Queue } from 'bullmq';
import type { RunOptions } from '../../base/options.js';
import { keyOf } from '../../plan/keys.js';
import type { Failure, Runner, Sink, Task } from '../task.js';
import { createMutex } from '../../base/concurrency.js';
import type { Address } from './address.js';
import { isReply } from './causes.js';
import { Connection, QUEUE_NAME } from './connection.js';
import { Submission } from './submission.js';
import { WorkerWatch } from './worker-watch.js';

/** However many runs are awaited, Redis is asked about no more than 200 in a second. */
const [LEAST_POLL_MILLISECONDS, POLL_MILLISECONDS_A_RUN] = [100, 5];

/** Submits every run to the queue at once, and fetches the workers' results. */
export class Submitter implements Runner {
  readonly slots = Infinity;
  private readonly queue: Queue;
  private readonly workers: WorkerWatch;
  private readonly exclusively = createMutex();
  private awaited = 0;

  private constructor(
    private readonly connection: Connection,
    private readonly folder: string,
    say: (message: string) => void,
  ) {
    // BullMQ's check of the version needs INFO, which a user may lack. The connection has made its own.
    this.queue = new Queue(QUEUE_NAME, { connection: connection.redis, skipVersionCheck: true });
    // The connection says when it is lost, and a command that fails rejects.
    this.queue.on('error', () => undefined);
    this.workers = new WorkerWatch(connection, this.queue, (message) => this.awaited > 0 && say(message));
  }

  static async connect(address: Address, folder: string, { onEvent }: RunOptions): Promise<Submitter> {
    const say = (message: string): void => onEvent?.({ type: 'notice', message });
    return new Submitter(await Connection.open(address, say), resolve(folder), say);
  }

  async run(task: Task, sink: Sink, signal: AbortSignal): Promise<Failure | undefined> {
    const { connection, queue, exclusively } = this;
    // The id is deterministic, so that rerunning a killed command releases the reference that it held.
    const reader = keyOf([hostname(), this.folder, task.id]);
    const context = { connection, queue, exclusively, reader, pollInterval: () => this.pollInterval() };
    this.awaited++;
    try {
      return await new Submission(context, task, sink, AbortSignal.any([signal, connection.passwordRejected])).run();
    } catch (error) {
      if (!isReply(error)) throw error;
      // eslint-disable-next-line preserve-caught-error -- It holds the command, which may hold the password.
      throw new Error(connection.explain(error));
    } finally {
      this.awaited--;
    }
  }

  async close(): Promise<void> {
    this.connection.close();
    void this.queue.close().catch(() => undefined);
  }

  private pollInterval(): number {
    void this.workers.check();
    return Math.max(LEAST_POLL_MILLISECONDS, POLL_MILLISECONDS_A_RUN * this.awaited);
  }
}
