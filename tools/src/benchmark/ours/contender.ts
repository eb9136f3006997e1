// Answers the benchmark's protocol with one of longhedge's own engines.
import { readFileSync } from 'node:fs';
import type { EngineOptions } from '@longhedge/engine';
import { ThreadedEngine } from '@longhedge/engine/internals';
import type { BareJob, Reply, Request } from '../protocol.js';
import { Bench, timed } from './bench.js';
import loadCatalogue, { SOURCE } from './catalogue.js';
import { peakOfTwoCores } from './peak.js';
import { serve } from './serve.js';

const OPTIONS: Readonly<Record<string, EngineOptions>> = {
  native: { engine: 'native', threads: 2 },
  'native-1': { engine: 'native', threads: 1 },
  wasm: { engine: 'wasm', threads: 2 },
  'tfjs-wasm': { engine: 'tfjs', backend: 'wasm', threads: 1 },
  'tfjs-node': { engine: 'tfjs', backend: 'node', threads: 1 },
};

const engine = new ThreadedEngine({
  catalogue: await loadCatalogue(),
  source: SOURCE,
  options: OPTIONS[process.argv[2]],
});
let bench: Bench | undefined;

function peakBytes(): number {
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))?.[1]);
}

async function replace(job: BareJob): Promise<Bench> {
  await bench?.close();
  return (bench = await Bench.create(engine, job));
}

async function answer(request: Request): Promise<Reply> {
  if (request.op === 'memory') return { peakBytes: peakBytes() };
  if (request.op === 'peak') return { flops: await peakOfTwoCores() };
  if (request.op === 'describe') return (await replace(request.job)).describe();
  if (request.op === 'setup')
    return timed(async () => (await replace(request.job)).start(request.job, request.weights));
  if (!bench) throw new Error(`${request.op} must follow setup`);
  switch (request.op) {
    case 'check':
      return bench.check(request.weights);
    case 'update':
      return bench.update(request.count);
    case 'evaluate':
      return bench.evaluate(request.paths);
    default:
      throw new Error(`a contender has no operation ${request.op}`);
  }
}

await serve(answer);
await bench?.close();
await engine.close();
