import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { summarise } from '../cli/summary.js';
import { adviseHedge, runPipeline } from '../index.js';
import { BASE, command, mistakesOf, pluginSource, study } from '../pipeline.fixture.js';
import { startRedis, testWithRedis } from '../runners/queue/queue.fixture.js';
import { longhedge } from '../study/studies.fixture.js';

/** Holds seven units, whatever happens. */
const DELTA = `export default ${pluginSource(
  'policy',
  'delta',
  "create: () => ({ kind: 'rule', solve: () => ({ data: null }), rule: () => (_, units) => units[0].fill(7) })",
)};`;
const NOTE = /the policy "delta" is the one from ".*own.mjs"; for the built-in one, write built-in\/delta/;
const PRICES = [
  'date,price',
  ...Array.from({ length: 60 }, (_, i) => `${new Date(Date.UTC(2010, i, 15)).toJSON().slice(0, 10)},${100 + (i % 7)}`),
].join('\n');
const FILES = { 'own.mjs': DELTA, 'prices.csv': PRICES };
const PLAIN = `${BASE}policy: { type: delta }\nsteps: { train: , evaluate: { paths: 4000 } }\n`;
const OWN = `${PLAIN}plugins: [./own.mjs]\n`;

async function run(text, options = {}) {
  const { folder, file, out } = study(text, FILES);
  const notes = [];
  const onEvent = ({ type, message }) => type === 'notice' && notes.push(message);
  const { runs } = await runPipeline(file, { out, threads: 1, onEvent, ...options });
  return { ...runs[0], notes, folder, out };
}

test.each([{ threads: 2 }, { jobs: 1 }])(
  'it wins over the built-in one with %j, and in hedge',
  async (options) => {
    const { steps, notes, folder, out } = await run(OWN, options);
    expect(steps.evaluate.exposure).toBeCloseTo(7, 9);
    expect(notes).toEqual([expect.stringMatching(NOTE)]);
    const advice = await adviseHedge(out, {
      prices: join(folder, 'prices.csv'),
      start: '2010-01-15',
      on: '2011-01-15',
    });
    expect(advice.positions[0].units).toBe(7);
  },
  60_000,
);

test('the built-in one keeps a name, and stays the default baseline of a backtest', async () => {
  const set = ['steps.backtest={ file: prices.csv, starts: yearly }'];
  const [plain, own] = [await run(PLAIN, { set }), await run(OWN, { set })];
  expect(own.steps.backtest.baselines['built-in/delta'].rmse).toBe(plain.steps.backtest.rmse);
  expect(own.steps.backtest.rmse).not.toBe(plain.steps.backtest.rmse);
}, 60_000);

test('the built-in one can still give the capital', async () => {
  const files = { 'own.mjs': DELTA.replace("'delta'", "'local-risk'") };
  const capital = async (text, name) => {
    const { file, out } = study(text, files);
    const set = [`hedge.capital=${name}`, 'policy.type=none'];
    return (await runPipeline(file, { out, threads: 1, set })).runs[0].capital;
  };
  expect(await capital(OWN, 'built-in/local-risk')).toBe(await capital(PLAIN, 'local-risk'));
}, 60_000);

test.each(['price', 'train', 'evaluate', 'backtest', 'equal-risk-price'])(
  'a step called %s may give any result, and the built-in one keeps its tables',
  async (type) => {
    const step = pluginSource('step', type, 'create: () => ({ run: async () => ({ answer: 4242 }) })');
    const steps = `steps: { ${type}: , theirs: { type: built-in/price, paths: 100 } }`;
    const { file, out } = study(`${BASE}plugins: [./own.mjs]\n${steps}`, { 'own.mjs': `export default ${step};` });
    const { runs } = await runPipeline(file, { out, threads: 1 });
    expect(await summarise(runs)).toMatch(/theirs: price of the claim\nruns +claim price/);
    expect(readFileSync(join(out, 'report.html'), 'utf8')).toMatch(/<h2>Prices[^]*<h2>Other steps[^]*4242/);
  },
  60_000,
);

test('two outside plug-ins of one name are a mistake, be it that of a built-in one', async () => {
  expect(await mistakesOf(`${BASE}plugins: [./a.mjs, ./b.mjs]`, [], { 'a.mjs': DELTA, 'b.mjs': DELTA })).toEqual([
    expect.stringContaining('the policy "delta" is defined by both "./a.mjs" and "./b.mjs"'),
  ]);
});

test('plugins, schema and fit take it too, with the note', async () => {
  const market = pluginSource('market', 'merton');
  const { folder } = study('', { ...FILES, 'market.mjs': `export default ${market};` });
  const flags = ['--plugin', join(folder, 'own.mjs')];
  expect(await command('plugins', 'delta', ...flags)).toMatchObject({
    stdout: expect.stringMatching(/^delta: policy, from .*own.mjs\nFor a test.\n\nIt has no parameters.\n$/),
    stderr: expect.stringMatching(NOTE),
  });
  const schema = await command('schema', ...flags);
  expect(schema.stderr).toMatch(NOTE);
  expect(schema.stdout).toMatch(/"const": "delta",\s*"description": "For a test."/);
  const fit = await command('fit', 'merton', join(folder, 'prices.csv'), '--plugin', join(folder, 'market.mjs'));
  expect(fit.stderr).toMatch(/note: the market "merton" is the one from [^]*the market merton offers no fit/);
});

testWithRedis(
  'on a worker it wins only in the jobs that name it',
  async () => {
    const { url } = await startRedis();
    longhedge(study('', FILES).folder, `worker --queue ${url} --threads 2 --plugin ./own.mjs`);
    const exposure = async (text) => {
      const { error, steps } = await run(text, { queue: url, threads: undefined });
      return error ?? steps.evaluate.exposure;
    };
    expect(await exposure(OWN)).toBeCloseTo(7, 9);
    expect(await exposure(PLAIN)).toBe((await run(PLAIN)).steps.evaluate.exposure);
  },
  90_000,
);
