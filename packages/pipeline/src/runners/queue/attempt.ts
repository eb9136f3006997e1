import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import type { Redis } from 'ioredis';
import type { ChildPool } from '../child/children.js';
import type { RunState } from '../../store/records.js';
import type { Failure, Sink } from '../task.js';
import { JobStore, FIELDS, fieldsOfStep, SharedFile, type Fields } from './job-store.js';
import type { Job } from '../job.js';

const MOST_CRASHES = 3;
const MILLISECONDS_BETWEEN_REPORTS = 500;

/** The job is no longer this worker's: another has its lock, or no submitter waits for it. */
export class JobRevoked extends Error {
  constructor(readonly why: 'lost' | 'unwanted') {
    super(why === 'lost' ? 'lost its lock, and leaves it to the queue' : 'dropped, since nobody waits for it');
  }
}

export const refusal = (cause: string): Failure => ({ error: `the worker on ${hostname()} refused it: ${cause}` });

/** One worker's attempt at one job. */
export class Attempt {
  private readonly store: JobStore;
  private readonly controller = new AbortController();
  private readonly signal = this.controller.signal;

  constructor(
    private readonly redis: Redis,
    id: string,
    private readonly lock: { readonly key: string; readonly token: string },
    private readonly log: (message: string) => void,
  ) {
    this.store = new JobStore(redis, id);
  }

  /** The child saves a checkpoint, if the lock still allows it, and `compute` rejects with `reason`. */
  stop(reason: Error): void {
    this.controller.abort(reason);
  }

  async fail(failure: Failure): Promise<void> {
    await this.write({ [FIELDS.failure]: JSON.stringify(failure) });
  }

  /** Resumes from the stored steps and checkpoint. A child that dies is replaced, unless that keeps happening. */
  async compute(job: Job, children: ChildPool): Promise<Failure | undefined> {
    await this.write({ [FIELDS.progress]: '' });
    const files = new Map<string, Uint8Array>();
    for (const { name, digest } of job.files) {
      const bytes = await new SharedFile(this.redis, digest).fetch();
      if (bytes) files.set(name, bytes);
    }
    for (let crashes = 1; ; crashes++) {
      const reply = await children.execute({ job, files, state: await this.state(job) }, this.sink(), this.signal);
      if (reply.type === 'end') return reply.failure;
      if (reply.type === 'refused') return refusal(reply.cause);
      if (crashes === MOST_CRASHES) return { error: `its process on ${hostname()} ${reply.cause}` };
      this.log(`its process ${reply.cause}; starting another`);
    }
  }

  private async state({ steps }: Job): Promise<RunState> {
    const state: RunState = { steps: new Map(), policies: new Map(), unfinished: await this.store.unfinished() };
    for (const { key } of steps) {
      const { record, policy } = (await this.store.step(key)) ?? {};
      if (record) state.steps.set(key, record);
      if (record?.policy && policy) state.policies.set(record.policy, policy);
    }
    return state;
  }

  private async write(fields: Fields): Promise<void> {
    const outcome = await this.store.write(this.lock.key, this.lock.token, fields);
    if (outcome !== 'written') throw new JobRevoked(outcome);
  }

  private sink(): Sink {
    let resumed = false;
    let nextReport = 0;
    return {
      emit: (event) => {
        if (event.type === 'step-start') resumed = event.resumed;
        if (event.type === 'step-start' && resumed) this.log(`${event.step} goes on from its checkpoint`);
        if (event.type !== 'step-start' && (event.type !== 'progress' || performance.now() < nextReport)) return;
        // Reports do not pile up while Redis is away.
        nextReport = Infinity;
        this.write({ [FIELDS.progress]: JSON.stringify({ ...event, resumed }) }).then(
          () => (nextReport = performance.now() + MILLISECONDS_BETWEEN_REPORTS),
          (error) => this.stop(error),
        );
      },
      table: async ({ key }, name, csv) => {
        let chunks = 0;
        for await (const text of csv) await this.write({ [FIELDS.table(key, name, chunks++)]: text });
        await this.write({ [FIELDS.table(key, name)]: String(chunks) });
      },
      checkpoint: (unfinished) =>
        this.write({ [FIELDS.checkpoint]: JSON.stringify(unfinished), [FIELDS.saved]: JSON.stringify(randomUUID()) }),
      finish: (record, policy) => this.write(fieldsOfStep(record, policy)),
    };
  }
}
