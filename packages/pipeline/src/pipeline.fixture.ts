import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { PassThrough } from 'node:stream';
import { text as readAll } from 'node:stream/consumers';
import { main } from './cli/main.js';
import { PipelineError, validatePipeline, type Mistake } from './index.js';

/** Three lines that make a whole pipeline. */
export const BASE = `market: { type: black-scholes, spot: 100, rate: 0.03, drift: 0.1, volatility: 0.15 }
claim: { type: ratchet-gmmb, years: 3 }
hedge: { capital: 12, instruments: [{ type: underlying }] }
`;

export const TINY = `policy: { type: lstm, units: [4] }
steps: { train: { updates: 20, batch: 256 }, evaluate: { paths: 2000 } }
`;

const root = realpathSync(mkdtempSync(join(tmpdir(), 'longhedge-')));
afterAll(() => rmSync(root, { recursive: true, force: true }));

/** Writes `study.yaml` and other files into a new folder. */
export function study(text: string | Uint8Array, others: Record<string, string> = {}) {
  const folder = mkdtempSync(join(root, 'study-'));
  for (const [name, content] of Object.entries({ ...others, 'study.yaml': text })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return { folder, file: join(folder, 'study.yaml'), out: join(folder, 'out') };
}

/** Runs the `longhedge` command in this process. */
export async function command(...args: string[]) {
  const [stdout, stderr] = [new PassThrough(), new PassThrough()];
  const [out, errors] = [readAll(stdout), readAll(stderr)];
  const status = await main(args, { stdout, stderr });
  stdout.end();
  stderr.end();
  return { status, stdout: await out, stderr: await errors };
}

export async function rejection(promise: Promise<unknown>): Promise<readonly Mistake[]> {
  const error = await promise.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(PipelineError);
  return (error as PipelineError).mistakes;
}

/** Each mistake as `line:column key: message`, or with its flag for a place. */
export async function mistakesOf(text: string | Uint8Array, set: string[] = [], others: Record<string, string> = {}) {
  const mistakes = await rejection(validatePipeline(study(text, others).file, { set }));
  return mistakes.map(
    ({ flag, line, column, key = '', message }) => `${flag ?? `${line}:${column}`} ${key}: ${message}`,
  );
}

/** The resolved settings of each run. */
export async function settingsOf(text: string | Uint8Array, set: string[] = [], others: Record<string, string> = {}) {
  const { runs } = await validatePipeline(study(text, others).file, { set });
  return runs.map(({ settings }) => settings);
}

/** The source of a plug-in that depends on no package. `rest` is JavaScript: more keys of its object. */
export const pluginSource = (kind: string, type: string, rest = '') =>
  `{ kind: '${kind}', type: '${type}', description: 'For a test.', schema: { properties: {} }, create: () => ({}), ${rest} }`;

/** A market whose step size comes from a file beside the pipeline. It leaves a mark when a worker thread runs it. */
export const COIN_MARKET = `
import { writeFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

export default {
  kind: 'market',
  type: 'coin',
  description: 'Up or down by the same factor.',
  schema: { properties: { file: { description: 'Holds the step.', type: 'string', default: 'step.txt' } } },
  load: async ({ file }, { read }) => Number(new TextDecoder().decode((await read(file)).bytes)),
  create(_, { data: step }) {
    let marked = isMainThread;
    return {
      spot: 100,
      discount: () => 1,
      simulate({ prices: [prices], count }, random) {
        if (!marked) writeFileSync(new URL('worker-was-here', import.meta.url), '');
        marked = true;
        prices.fill(100, 0, count);
        for (let i = count; i < prices.length; i++) {
          prices[i] = prices[i - count] * Math.exp(random.uniform() < 0.5 ? step : -step);
        }
      },
    };
  },
};
`;
