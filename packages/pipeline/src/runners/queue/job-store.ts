import type { StoredPolicy } from '@longhedge/engine';
import type { Redis } from 'ioredis';
import { isFinishedStep, isUnfinishedStep, policyDigest } from '../../store/records.js';
import type { FinishedStep, UnfinishedStep } from '../../store/records.js';

/** The time to live of inputs and results, renewed whenever they are written or waited for. */
const KEEP_SECONDS = 7 * 24 * 3600;

/**
 * A full Redis refuses a script only if its first write can add data. Scripts that start with this line therefore pass,
 * so that results can still be fetched, which frees memory, and a run can still report its failure.
 */
const EVEN_WHEN_FULL = `redis.call('EXPIRE', KEYS[1], ${KEEP_SECONDS})`;

const JOIN = `
${EVEN_WHEN_FULL}
redis.call('HSET', KEYS[1], 'version', 1)
redis.call('SADD', KEYS[2], ARGV[1])
redis.call('EXPIRE', KEYS[1], ${KEEP_SECONDS})
redis.call('EXPIRE', KEYS[2], ${KEEP_SECONDS})`;

const LEAVE = `
redis.call('SREM', KEYS[2], ARGV[1])
if redis.call('SCARD', KEYS[2]) == 0 then redis.call('DEL', KEYS[1]) end`;

const WRITE_IF_LOCKED = `
if redis.call('GET', KEYS[2]) ~= ARGV[1] then return 'lost' end
if redis.call('EXISTS', KEYS[1]) == 0 then return 'unwanted' end
redis.call('HSET', KEYS[1], unpack(ARGV, 2))
redis.call('EXPIRE', KEYS[1], ${KEEP_SECONDS})
return 'written'`;

export type Fields = Readonly<Record<string, string>>;

/** A reference-counted hash in Redis: it is deleted when the last submitter that joined it leaves. */
class SharedHash {
  constructor(
    protected readonly redis: Redis,
    readonly key: string,
  ) {}

  async join(reader: string): Promise<void> {
    await this.redis.eval(JOIN, 2, this.key, `${this.key}:readers`, reader);
  }

  async leave(reader: string): Promise<void> {
    await this.redis.eval(LEAVE, 2, this.key, `${this.key}:readers`, reader);
  }
}

/** An input file, held once however many runs read it. */
export class SharedFile extends SharedHash {
  constructor(redis: Redis, digest: string) {
    super(redis, `longhedge:file:${digest}`);
  }

  async upload(bytes: Uint8Array): Promise<void> {
    if (await this.redis.hexists(this.key, 'bytes')) return;
    await this.redis.hset(this.key, 'bytes', Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength));
  }

  fetch(): Promise<Buffer | null> {
    return this.redis.hgetBuffer(this.key, 'bytes');
  }
}

function parse(text: string | null): unknown {
  try {
    return JSON.parse(text ?? '');
  } catch {
    return undefined;
  }
}

export const FIELDS = {
  step: (key: string) => `step:${key}`,
  policy: (digest: string) => `policy:${digest}`,
  /** The number of a table's chunks, or one of them. */
  table: (key: string, name: string, chunk?: number) => `table:${key}:${name}:${chunk ?? 'chunks'}`,
  checkpoint: 'checkpoint',
  /** Changes with the checkpoint. */
  saved: 'saved',
  progress: 'progress',
  failure: 'failure',
  /** Set on joining, so it is absent only if the hash is gone. */
  version: 'version',
} as const;

export function fieldsOfStep(record: FinishedStep, policy?: StoredPolicy): Fields {
  return {
    ...(policy && record.policy && { [FIELDS.policy(record.policy)]: JSON.stringify(policy) }),
    [FIELDS.step(record.key)]: JSON.stringify(record),
  };
}

/** All that one job has produced so far. Submitters poll it, so nothing depends on an event arriving. */
export class JobStore extends SharedHash {
  constructor(redis: Redis, job: string) {
    super(redis, `longhedge:${job}`);
  }

  /** The JSON in fields; undefined for one that is absent or holds none. */
  async read(...fields: string[]): Promise<unknown[]> {
    return (await this.redis.hmget(this.key, ...fields)).map(parse);
  }

  text(field: string): Promise<string | null> {
    return this.redis.hget(this.key, field);
  }

  /** A finished step with its policy, if both are there and valid. */
  async step(key: string): Promise<{ record: FinishedStep; policy?: StoredPolicy } | undefined> {
    const [record] = await this.read(FIELDS.step(key));
    if (!isFinishedStep(record) || record.key !== key) return undefined;
    if (record.policy === undefined) return { record };
    const [policy] = await this.read(FIELDS.policy(record.policy));
    return policy && policyDigest(policy) === record.policy ? { record, policy: policy as StoredPolicy } : undefined;
  }

  async unfinished(): Promise<UnfinishedStep | undefined> {
    const [value] = await this.read(FIELDS.checkpoint);
    return isUnfinishedStep(value) ? value : undefined;
  }

  /** Sets the fields that are not set yet. */
  async seed(fields: Fields): Promise<void> {
    for (const [field, value] of Object.entries(fields)) await this.redis.hsetnx(this.key, field, value);
  }

  async clearFailure(): Promise<void> {
    await this.redis.hdel(this.key, FIELDS.failure, FIELDS.progress);
  }

  /** Writes only while the job's lock is the writer's, so a worker that was given up for lost changes nothing. */
  async write(lock: string, token: string, fields: Fields): Promise<'written' | 'lost' | 'unwanted'> {
    const script = FIELDS.failure in fields ? EVEN_WHEN_FULL + WRITE_IF_LOCKED : WRITE_IF_LOCKED;
    const outcome = await this.redis.eval(script, 2, this.key, lock, token, ...Object.entries(fields).flat());
    return outcome as 'written' | 'lost' | 'unwanted';
  }
}
