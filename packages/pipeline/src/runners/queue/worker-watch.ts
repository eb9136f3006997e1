import type { Queue } from 'bullmq';
import type { Connection } from './connection.js';

const SECONDS_BETWEEN_CHECKS = 3;

/** Tells a command that waits for runs when no worker serves its queue, once each time that happens. */
export class WorkerWatch {
  private nextCheck = 0;
  private reported = false;
  private wasIdle = false;

  constructor(
    private readonly connection: Connection,
    private readonly queue: Queue,
    private readonly say: (message: string) => void,
  ) {}

  /** Does nothing until the next check is due. */
  async check(): Promise<void> {
    if (performance.now() < this.nextCheck) return;
    this.nextCheck = Infinity;
    const absence = await this.fromClientList()
      .catch(() => this.fromLocks())
      .catch(() => undefined);
    this.nextCheck = performance.now() + 1000 * SECONDS_BETWEEN_CHECKS;
    if (absence && !this.reported) this.say(`${absence}; the runs wait for \`longhedge worker --queue URL\``);
    this.reported = absence !== undefined;
  }

  /** Redis lists the clients of all its databases together. Rejects if it does not list them to this user. */
  private async fromClientList(): Promise<string | undefined> {
    const { label, options } = this.connection.address;
    const databases = new Set((await this.queue.getWorkers()).map(({ db }) => Number(db)));
    // Where the command is unknown, BullMQ gives a placeholder with no database.
    if (databases.has(NaN)) throw new Error('no list of clients');
    if (databases.has(options.db)) return undefined;
    const others = databases.size > 0 ? ` on database ${options.db}, only on ${[...databases].join(' and ')}` : '';
    return `no worker is connected to ${label}${others}`;
  }

  /** A worker holds a lock on each job that it has. Jobs with no lock at two checks in a row have no worker. */
  private async fromLocks(): Promise<string | undefined> {
    const { queue, connection } = this;
    const locks = (await queue.getRanges(['active'])).map((id) => `${queue.toKey(id)}:lock`);
    const locked = locks.length > 0 && (await connection.redis.exists(locks)) > 0;
    const idle = !locked && locks.length + (await queue.getWaitingCount()) > 0;
    const absent = idle && this.wasIdle;
    this.wasIdle = idle;
    return absent ? `no worker is connected to ${connection.address.label}, or none takes a run` : undefined;
  }
}
