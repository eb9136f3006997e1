import { spawn, type ChildProcess } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { runPipeline, type PipelineEvent, type RunOptions } from '../index.js';
import { PACKAGE_ROOT } from '../manifest.js';
import { study } from '../pipeline.fixture.js';

export const read = (...path: string[]) => readFileSync(join(...path), 'utf8');

/** What the programs of the present test have printed. */
let transcript = '';
beforeEach(() => void (transcript = ''));

/** Waits for something to become true. Jest's own limit on a test's time is the only other one. */
export async function until(holds: () => unknown) {
  for (const end = Date.now() + 100_000; !(await holds()); await setTimeout(10)) {
    if (Date.now() > end) throw new Error(`never true: ${holds}\n${transcript}`);
  }
}

/** Every file under a folder with its text. */
export function contents(folder: string): Record<string, string> {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  return Object.fromEntries(
    files.filter((file) => statSync(join(folder, file)).isFile()).map((file) => [file, read(folder, file)]),
  );
}

/** The files of a study, without what holds a timing or a path. */
export function outcome(out: string) {
  const plain = ([file, text]: [string, string]) => {
    if (/(steps\.json|report\.html)$/.test(file)) return [file, ''];
    return [file, text.replace(/"seconds": [\d.e-]+/g, '').replace(/^directory: .*/m, '')];
  };
  return Object.fromEntries(Object.entries(contents(out)).map(plain));
}

/** Runs a study in this process, and tells which steps were computed. */
export async function runHere(file: string, options: RunOptions) {
  const events: PipelineEvent[] = [];
  const onEvent = (event: PipelineEvent) => {
    events.push(event);
    options.onEvent?.(event);
  };
  const results = await runPipeline(file, { threads: 1, ...options, onEvent });
  const computed = events.flatMap((event) => (event.type === 'step-start' ? [`${event.run} ${event.step}`] : []));
  const notices = events.flatMap((event) => (event.type === 'notice' ? [event.message] : []));
  return { results, events, computed, notices };
}

/**
 * A market that can be held up in mid-run, without turning its event loop. While the file `gate` lies beside it, a
 * process stops at the call whose number that holds, and leaves `held-<pid>`. The baseline's paths, of seed 0, do not count.
 */
const GATED_MARKET = `
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
const gate = new URL('gate', import.meta.url);
const limit = () => { try { return Number(readFileSync(gate, 'utf8')); } catch { return 0; } };
const sleep = (time) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, time);
let calls = 0;
export default {
  kind: 'market', type: 'gated', description: 'A coin.', schema: { properties: {} },
  load: async (_, { read }) => Number(new TextDecoder().decode((await read('step.txt')).bytes)),
  create: (_, { data: step }) => ({
    spot: 100,
    discount: () => 1,
    simulate({ prices: [prices], count }, random) {
      if (random.key.seed !== 0 && ++calls === limit()) {
        writeFileSync(new URL('held-' + process.pid, import.meta.url), '');
        while (existsSync(gate)) sleep(10);
        // Longer than the engine goes without turning its event loop.
        sleep(60);
      }
      prices.fill(100, 0, count);
      for (let i = count; i < prices.length; i++) prices[i] = prices[i - count] * Math.exp(step * (random.uniform() - 0.5));
    },
  }),
};`;

/** Two runs with learned capitals, two trainings each, an export, and step names that look like integers. */
export const GATED = `plugins: [./gated.mjs]
market: { type: gated }
claim: { type: ratchet-gmmb, years: 3 }
hedge: { capital: learned, instruments: [{ type: underlying }] }
policy: { type: lstm, units: [4] }
steps:
  2: { type: train, updates: 40, batch: 256, validationPaths: 256 }
  1: { type: train, updates: 4, batch: 256, validationPaths: 256 }
  evaluate: { paths: 5000, levels: [0.9, 0.9999], exportErrors: true }
matrix: { loss: { a: , b: { policy: { type: gru, units: [3] } } } }
`;

/** A call of the market that falls well inside the first training. */
export const MID_TRAINING = 120;

export function gatedStudy(text = GATED) {
  const { folder, ...paths } = study(text, { 'gated.mjs': GATED_MARKET, 'step.txt': '0.3' });
  const held = () => readdirSync(folder).flatMap((name) => (name.startsWith('held-') ? [Number(name.slice(5))] : []));
  return {
    folder,
    ...paths,
    close: (call = MID_TRAINING) => writeFileSync(join(folder, 'gate'), String(call)),
    open: () => rmSync(join(folder, 'gate')),
    /** The ids of the processes at the gate, once there are so many. */
    held: async (count = 1) => (await until(() => held().length >= count), held()),
  };
}

let reference: Promise<object> | undefined;

/** What `GATED` gives when nothing disturbs it. */
export function undisturbed() {
  const { file, out } = gatedStudy();
  return (reference ??= runHere(file, { out }).then(() => outcome(out)));
}

/** JavaScript that the command loads first, as variables for its environment. */
export function preloading(code: string) {
  const { folder } = study('', { 'first.mjs': code });
  return { NODE_OPTIONS: `--import ${pathToFileURL(join(folder, 'first.mjs'))}` };
}

/** Has each process of a command say, as it starts to compute or ends, whether it has loaded the queue's libraries. */
export const TELL_LIBRARIES = `
import { createRequire } from 'node:module';
const tell = () => {
  const loaded = Object.keys(createRequire(import.meta.url).cache).some((path) => /bullmq|ioredis/.test(path));
  console.error(loaded ? 'with the libraries' : 'without the libraries');
};
process.on('exit', tell);
const { send } = process;
if (send) process.send = (message, ...rest) => (message.type === 'end' && tell(), send.call(process, message, ...rest));`;

const running = new Set<ChildProcess>();
afterEach(() => running.forEach((child) => child.kill('SIGKILL')));

export const COMMAND = [process.execPath, fileURLToPath(new URL('bin/longhedge.js', PACKAGE_ROOT))];

/** Starts a program that ends with the test at the latest. */
export function launch([program, ...args]: string[], cwd: string, env = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, LONGHEDGE_QUEUE: undefined, ...env } });
  running.add(child);
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (chunk) => ((output += chunk), (transcript += chunk)));
  // Children inherit the streams, so these close only once they have ended too.
  const ended = new Promise<{ status: number | string | null; output: string }>((resolve) =>
    child.on('close', (code, signal) => (running.delete(child), resolve({ status: code ?? signal, output }))),
  );
  return {
    pid: child.pid as number,
    ended,
    output: () => output,
    /** Waits for a text, which a program that has ended will never print. */
    async says(text: string) {
      await until(() => output.includes(text) || !running.has(child));
      expect(output).toContain(text);
    },
    kill: (signal: NodeJS.Signals = 'SIGKILL') => (child.kill(signal), ended),
  };
}

export const longhedge = (cwd: string, args: string, env = {}) => launch([...COMMAND, ...args.split(' ')], cwd, env);
export const RUN = 'run study.yaml --out out --threads 1';

/** The update that a run's checkpoint has reached; 0 without one. */
export function savedUpdate(out: string, run: string): number {
  const path = join(out, run, 'checkpoint.json');
  return existsSync(path) ? JSON.parse(read(path)).checkpoint.trainings[0].update : 0;
}
