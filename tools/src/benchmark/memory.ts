import type { Arena } from './arena.js';
import { BASE_CASE, CASES } from './cases.js';

export const MEMORY_UPDATES = [300, 3000] as const;

/** For each engine, the peak of one process in bytes after each count of `MEMORY_UPDATES`. */
export type MemoryResult = Readonly<Record<string, readonly number[]>>;

export async function measureMemory(arena: Arena): Promise<MemoryResult> {
  // What an update could leak does not depend on its batch.
  const job = { ...CASES[BASE_CASE], batch: 256 };
  const peaks: Record<string, number[]> = {};
  for (const name of ['native', 'wasm'] as const) {
    const client = arena.start(name);
    await client.ask('describe', { job });
    peaks[name] = [];
    for (const [i, updates] of MEMORY_UPDATES.entries()) {
      await client.ask('update', { count: updates - (MEMORY_UPDATES[i - 1] ?? 0) });
      peaks[name].push((await client.ask('memory', {})).peakBytes);
    }
  }
  return peaks;
}
