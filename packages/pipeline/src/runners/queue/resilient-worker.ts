import { setTimeout } from 'node:timers/promises';
import { Worker, type Job, type JobJson } from 'bullmq';
import type { Redis } from 'ioredis';
import { JOB_OPTIONS } from '../job.js';

const BACKOFF_MILLISECONDS = 1000;

function isJson(text: string): boolean {
  try {
    return JSON.parse(text) !== null;
  } catch {
    return false;
  }
}

/** BullMQ's worker, without the two endless loops that it can fall into. */
export class ResilientWorker extends Worker {
  /** BullMQ waits only after an error of the connection. After any other, it would fetch again at once. */
  protected override async moveToActive(token: string, name?: string): Promise<Job> {
    try {
      return await super.moveToActive(token, name);
    } catch (error) {
      if (!this.closing) await setTimeout(BACKOFF_MILLISECONDS);
      throw error;
    }
  }

  /** BullMQ would lock a job whose data is not JSON, throw, and let it stall. With no data, it is refused instead. */
  protected override createJob(json: JobJson, id: string): Job {
    return super.createJob(isJson(json.data) ? json : { ...json, data: 'null' }, id);
  }
}

/** A job also stalls without end if BullMQ's own fields are not JSON. They hold nothing of the run, and are reset. */
export async function repairJob(redis: Redis, key: string): Promise<void> {
  const [options, progress] = await redis.hmget(key, 'opts', 'progress');
  if (options && !isJson(options)) await redis.hset(key, 'opts', JSON.stringify(JOB_OPTIONS));
  if (progress && !isJson(progress)) await redis.hdel(key, 'progress');
}
