import { readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { runPipeline } from '../index.js';
import { BASE, command, study } from '../pipeline.fixture.js';

const shocks = (...labels) => `${BASE}policy: { type: none }
steps: { evaluate: { paths: 1000 } }
matrix: { shock: { ${labels.map((label, i) => `"${label}": { hedge: { capital: ${10 + i} } }`).join(', ')} } }`;

async function run({ file, out }, options = {}) {
  const computed = [];
  const onEvent = (event) => event.type === 'step-start' && computed.push(event.run);
  const { runs } = await runPipeline(file, { out, threads: 1, onEvent, ...options });
  return { computed, capitals: Object.fromEntries(runs.map(({ id, capital }) => [id, capital])) };
}

test('labels are shown as written, and --only takes them so', async () => {
  const labels = ['-100bp', '+100bp', '< 2.5%'];
  const { file, out } = study(shocks(...labels));
  const read = (name) => readFileSync(join(out, name), 'utf8');
  const first = await command('run', file, '--out', out, '--threads', '1', '--only', '< 2.5%');
  expect(first.stdout).toMatch(/\n< 2\.5% +12\.00 /);
  expect(read('report.html')).toContain('&lt; 2.5%');
  expect(read('report.html')).not.toContain('lt_2.5%');

  const { stdout, stderr } = await command('run', file, '--out', out, '--threads', '1');
  expect(stdout).toMatch(/\n-100bp +10\.00 .*\n\+100bp +11\.00 /);
  expect(stderr).toMatch(/\[1\/3] -100bp done.*\n\[2\/3] \+100bp done/);
  expect(parse(read('results.csv'), { columns: true }).map((row) => row.run)).toEqual([
    "'-100bp",
    "'+100bp",
    'lt_2.5%',
  ]);
  expect(parse(read('comparisons.csv'), { columns: true })[1]).toMatchObject({
    against: "'-100bp",
    run_labels: '< 2.5%',
  });
}, 60_000);

test('runs that are stored under ids without signs stay there, and are not computed again', async () => {
  const place = study(shocks('-100bp', '100bp'));
  expect((await run(place)).capitals).toEqual({ '-100bp': 10, '100bp': 11 });
  renameSync(join(place.out, '100bp'), join(place.out, '100bp-2'));
  renameSync(join(place.out, '-100bp'), join(place.out, '100bp'));
  rmSync(join(place.out, 'results.json'));
  expect(await run(place)).toEqual({ computed: [], capitals: { '100bp': 10, '100bp-2': 11 } });
  expect((await run(place, { only: ['-100bp'], set: ['seed=2'] })).computed).toEqual(['100bp']);
}, 60_000);

test('exported tables keep the signs of their steps, unless they are stored without', async () => {
  const step = '{ type: evaluate, paths: 1000, exportErrors: true }';
  const place = study(`${BASE}policy: { type: none }\nsteps: { -1%: ${step}, +1%: ${step} }`);
  const folder = join(place.out, 'run');
  const tables = () =>
    readdirSync(folder)
      .filter((name) => name.endsWith('.csv'))
      .sort();
  await run(place);
  expect(tables()).toEqual(['+1%.errors.csv', '-1%.errors.csv']);
  renameSync(join(folder, '-1%.errors.csv'), join(folder, '1.errors.csv'));
  renameSync(join(folder, '+1%.errors.csv'), join(folder, '1-2.errors.csv'));
  expect((await run(place)).computed).toEqual([]);
  expect(tables()).toEqual(['1-2.errors.csv', '1.errors.csv']);
}, 60_000);

test('--only takes an id without its sign, unless another run is called so', async () => {
  expect((await run(study(shocks('-1%', '+1%')), { only: ['1-2'] })).computed).toEqual(['+1%']);
  const place = study(shocks('-1', '1'));
  expect((await run(place, { only: ['1'] })).capitals).toEqual({ 1: 11 });
  expect(await run(place)).toEqual({ computed: ['-1'], capitals: { '-1': 10, 1: 11 } });
}, 60_000);

test('the terminal and the report name the same runs for a warning, and the same time for a training', async () => {
  const { file, out } = study(`${BASE}policy: { units: [2] }
steps: { train: { updates: 2, batch: 64, validationPaths: 64 } }
matrix: { seed: { a: , b: { seed: 2 } } }`);
  const { stderr } = await command('run', file, '--out', out, '--threads', '1', '--set', 'market.drift=1.5');
  const report = readFileSync(join(out, 'report.html'), 'utf8');
  expect(stderr).toMatch(/warning: all 2 runs: .*150%/);
  expect(report).toMatch(/Warning:<\/strong> all 2 runs<\/p>\s*<pre>.*150%/);
  const [a, b] = [...stderr.matchAll(/done: train ([\d.]+ s)/g)].map(([, time]) => time);
  expect(report).toContain(`(a: ${a}; b: ${b})`);
}, 60_000);
