import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startClient, type Client } from './client.js';
import { launchOf, type ProcessName } from './contenders.js';

/** Hands out processes and empty folders, none of which outlives it. */
export interface Arena {
  start(name: ProcessName): Client;
  folder(): string;
}

export async function inArena<Result>(work: (arena: Arena) => Result | Promise<Result>): Promise<Result> {
  const scratch = mkdtempSync(join(tmpdir(), 'longhedge-benchmark-'));
  const folder = (): string => mkdtempSync(join(scratch, 'scratch-'));
  const clients: Client[] = [];
  const start = (name: ProcessName): Client => {
    const client = startClient(name, launchOf(name, folder()));
    clients.push(client);
    return client;
  };
  try {
    return await work({ start, folder });
  } finally {
    await Promise.all(clients.map((client) => client.stop()));
    rmSync(scratch, { recursive: true, force: true });
  }
}
