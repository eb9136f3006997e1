import type { Redis } from 'ioredis';

/** The fields of Redis's `INFO`. There are none for a user who may not run it, such as one with `-@dangerous`. */
export type ServerInfo = Readonly<Record<string, string | undefined>>;

export async function readInfo(redis: Redis): Promise<ServerInfo> {
  const text = await redis.info().catch(() => '');
  return Object.fromEntries([...text.matchAll(/^(\w+):(.*)$/gm)].map(([, name, value]) => [name, value]));
}

/** The policy by which the server deletes keys when it is full, if it does. Without a `maxmemory` it never is. */
export function evictionPolicy({ maxmemory, maxmemory_policy: policy }: ServerInfo): string | undefined {
  return Number(maxmemory) > 0 && policy !== 'noeviction' ? policy : undefined;
}

export const EVICTION_ADVICE = 'raise its maxmemory, and set its maxmemory-policy to noeviction';
