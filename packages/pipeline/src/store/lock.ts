import { randomBytes } from 'node:crypto';
import { lstat, open, readdir, rm, stat, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { birthOf, machine } from './processes.js';

const CLAIM = /^\.lock-[\da-z]+-(?<host>[\da-f]+)-(?<folder>\d+)-(?<pid>[1-9]\d*)-(?<birth>[\da-z]+)-[\da-f]+$/;
const SILENT_SECONDS = 20;
const LOOKS = 40;
const MILLISECONDS_BETWEEN_LOOKS = 50;

/** The heartbeat has its own thread, as the main one may compute for minutes. It writes, to get the file server's clock. */
const HEARTBEAT = `
const { writeSync } = process.getBuiltinModule('node:fs');
const { workerData } = process.getBuiltinModule('node:worker_threads');
setInterval(() => { try { writeSync(workerData, '1', 0); } catch {} }, 2000);`;

/** Another command is at work in the folder. */
export class FolderLocked extends Error {}

/**
 * The right to write to a folder.
 *
 * A command creates a claim, a file whose name says who it is, and holds the lock once it sees no other live claim.
 * No name is used twice, so two commands that clear away a dead claim cannot take a live one with it. Locking
 * libraries judge by age alone, which holds up the next command after a kill, and lets it in during a long sum.
 */
export class Lock {
  private heartbeat?: Worker;

  private constructor(
    private readonly path: string,
    private readonly handle: FileHandle,
  ) {}

  static async take(folder: string): Promise<Lock> {
    const [host, { ino }] = [machine(), await stat(folder, { bigint: true })];
    const who = [Date.now().toString(36), host, ino, process.pid, birthOf(process.pid), randomBytes(4).toString('hex')];
    const name = `.lock-${who.join('-')}`;
    const lock = new Lock(join(folder, name), await open(join(folder, name), 'wx'));
    try {
      await lock.handle.write('1', 0);
      const self = { name, host, folder: String(ino), now: (await lock.handle.stat()).mtimeMs };
      for (let look = 1; ; look++) {
        const rival = await firstRival(folder, self);
        if (!rival) break;
        // Of two that claim at once, the later gives way, and the earlier waits for that.
        if (rival.name < name || look === LOOKS) throw new FolderLocked(rival.message);
        await setTimeout(MILLISECONDS_BETWEEN_LOOKS);
      }
      lock.heartbeat = new Worker(HEARTBEAT, { eval: true, workerData: lock.handle.fd, execArgv: [], env: {} });
      lock.heartbeat.unref();
      return lock;
    } catch (error) {
      await lock.release();
      throw error;
    }
  }

  /** A command on another host clears away the claim of one that has been silent, as on a laptop that slept. */
  async assertHeld(): Promise<void> {
    if (await lstat(this.path).catch(() => undefined)) return;
    throw new Error(`the lock ${this.path} is gone: the folder was removed, or another command has taken it over`);
  }

  async release(): Promise<void> {
    await this.heartbeat?.terminate();
    // A claim that cannot be removed ends with this process.
    await this.handle.close().catch(() => undefined);
    await rm(this.path, { force: true }).catch(() => undefined);
  }
}

interface Self {
  readonly name: string;
  readonly host: string;
  readonly folder: string;
  /** By the clock of the file system, in milliseconds. */
  readonly now: number;
}

/** The earliest other claim that is live. Dead ones before it are removed. */
async function firstRival(path: string, self: Self): Promise<{ name: string; message: string } | undefined> {
  for (const name of (await readdir(path)).sort()) {
    const claim = CLAIM.exec(name)?.groups;
    if (!claim || name === self.name) continue;
    const birth = claim.host === self.host ? birthOf(Number(claim.pid)) : 'unknown';
    // A claim that names another folder came along with a copy.
    if (birth === claim.birth && birth !== 'unknown' && claim.folder === self.folder) {
      return { name, message: `another longhedge command (process ${claim.pid}) is writing to ${path}; wait for it` };
    }
    const beat = birth === 'unknown' ? await lstat(join(path, name)).catch(() => undefined) : undefined;
    if (beat && self.now - beat.mtimeMs < 1000 * SILENT_SECONDS) {
      const advice = `wait for it (if it was killed, for ${SILENT_SECONDS} seconds)`;
      return { name, message: `another longhedge command, perhaps on another host, is writing to ${path}; ${advice}` };
    }
    await rm(join(path, name), { force: true });
  }
  return undefined;
}
