import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { study } from '../../pipeline.fixture.js';
import { gatedStudy, launch, longhedge } from '../../study/studies.fixture.js';
import { QUEUE_NAME } from './connection.js';

export const testWithRedis = testNeeding('redis-server', spawnSync('redis-server', ['--version']).status === 0);

/** A port of loopback that was free a moment ago. */
export async function freePort() {
  const server = createServer();
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** What to close after the present test. */
export const closers: (() => unknown)[] = [];
afterEach(async () => {
  for (const close of closers.splice(0)) await close();
});

/** A Redis of the present test's own, with an append-only file in `folder`. */
export async function startRedis(password = '', settings = {}) {
  const [{ folder }, port] = [study(''), await freePort()];
  const start = async (changes = {}, sign = 'Ready to accept connections') => {
    const flags = { bind: '127.0.0.1', port, dir: folder, appendonly: 'yes', appendfsync: 'no', requirepass: password };
    const words = Object.entries({ ...flags, ...settings, ...changes }).flatMap(([name, value]) =>
      value ? [`--${name}`, String(value)] : [],
    );
    const started = launch(['redis-server', ...words], folder);
    await started.says(sign);
    return started;
  };
  let server = await start();
  const retries = { maxRetriesPerRequest: null, retryStrategy: () => 50, maxLoadingRetryTime: 50 };
  const client = new Redis({ host: '127.0.0.1', port, password, ...retries });
  client.on('error', () => undefined);
  const queue = new Queue(QUEUE_NAME, { connection: client }).on('error', () => undefined);
  await queue.waitUntilReady();
  closers.push(() => (client.disconnect(), void queue.close().catch(() => undefined)));
  return {
    url: `redis://${password && `:${encodeURIComponent(password)}@`}127.0.0.1:${port}`,
    port,
    folder,
    client,
    queue,
    kill: () => server.kill(),
    /** Starts it again with other settings, and waits for `sign` in its log. */
    restart: async (changes = {}, sign?: string) => void (server = await start(changes, sign)),
    /** The keys of inputs and results. */
    leftovers: () => client.keys('longhedge:*'),
  };
}

/** The folder of a machine that has the plug-in of `gatedStudy`, with a gate of its own, and none of its other files. */
export function machine() {
  const { folder, close, open, held } = gatedStudy();
  for (const name of ['study.yaml', 'step.txt']) rmSync(join(folder, name));
  return { folder, close, open, held };
}

export function startWorker(url: string, flags = '', place = machine(), env = {}) {
  const args = `worker --queue ${url} --threads 1 --plugin ./gated.mjs ${flags}`.trim();
  return { ...place, ...longhedge(place.folder, args, env) };
}

/** A worker that will be held up in the first training that it takes. */
export function startGatedWorker(url: string, flags = '') {
  const place = machine();
  place.close();
  return startWorker(url, flags, place);
}

export const submit = (folder: string, url: string, flags = '--checkpoint-every 0') =>
  longhedge(folder, `run study.yaml --out out --queue ${url} ${flags}`.trim());
