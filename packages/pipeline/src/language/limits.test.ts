import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { validatePipeline } from '../index.js';
import { PACKAGE_ROOT } from '../manifest.js';
import { BASE, pluginSource, rejection, study } from '../pipeline.fixture.js';

const GUARD_MILLISECONDS = 100_000;
const MAIN = new URL('dist/cli/main.js', PACKAGE_ROOT).href;

/** Runs the commands on one file, in a process with 1.5 GB of memory. `feed` is a shell command for its input. */
async function capped(folder: string, commands: string[], { file = 'study.yaml', feed = 'true' } = {}) {
  const script = `import { main } from '${MAIN}';
    for (const command of ${JSON.stringify(commands)}) console.log(await main([command, '${file}']));`;
  const shell = `ulimit -d 1500000; ${feed} | "$0" --max-old-space-size=1000 --input-type=module -e "$1"`;
  const child = spawn('sh', ['-c', shell, process.execPath, script], { cwd: folder, detached: true });
  const guard = setTimeout(() => process.kill(-child.pid, 'SIGKILL'), GUARD_MILLISECONDS);
  const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  clearTimeout(guard);
  return { stdout, stderr, wrote: existsSync(join(folder, 'out')) };
}

const refused = (message: string | RegExp, commands = 2) => ({
  stdout: '2\n'.repeat(commands),
  stderr: typeof message === 'string' ? expect.stringContaining(message) : expect.stringMatching(message),
  wrote: false,
});
const many = (count: number, item: (index: number) => string) => Array.from({ length: count }, (_, i) => item(i));
const axes = (count: number, size: number) =>
  `matrix:\n${many(count, (axis) => `  a${axis}: { ${many(size, (i) => `v${i}: {}`).join(', ')} }\n`).join('')}`;
const steps = (count: number, step: string) => `steps: { ${many(count, (i) => `s${i}: ${step}`).join(', ')} }\n`;
const instruments = (count: number) => BASE.replace('{ type: underlying }', many(count, () => '{ type: put }').join());
const trading = (perYear: number, base = BASE) => base.replace('capital', `rebalancesPerYear: ${perYear}, capital`);
const chain = (count: number, link: (alias: string) => string) =>
  `a0: &a0 x\n${many(count, (i) => `a${i + 1}: &a${i + 1} ${link(`*a${i}`)}\n`).join('')}`;
const RANGES = '{ type: train, ranges: { volatility: [0.1, 0.2] } }';
const DAILY_REGIMES =
  'market: { type: regime-switching, rate: 0, drifts: [0], volatilities: [0.1], transitions: [[1]], stepsPerYear: 365 }';

test.concurrent('a pipe that stays open and silent is given up', async () => {
  const { folder } = study('');
  execFileSync('mkfifo', [join(folder, 'pipe')]);
  expect(await capped(folder, ['validate'], { file: 'pipe' })).toEqual(refused('limit of 10 seconds', 1));
});

test.concurrent('a pipe is read to its end, or to the limit', async () => {
  const { folder } = study(BASE);
  const piped = (feed: string) => capped(folder, ['validate'], { file: '/dev/stdin', feed });
  expect(await piped('yes')).toEqual(refused('the limit for a pipeline is 1 MB', 1));
  expect(await piped('(sleep 1; cat study.yaml)')).toMatchObject({ stdout: '/dev/stdin is valid: 1 run\n0\n' });
});

test.concurrent.each([
  ['file size', `${BASE}#${'x'.repeat(1e6)}`, 'the limit for a pipeline is 1 MB'],
  ['tokens', `name: [${','.repeat(9e5)}]`, 'limit of 300,000 tokens'],
  ['nesting', `name: ${'['.repeat(20_000)}${']'.repeat(20_000)}`, 'more than 32 deep'],
  ['nesting of block lists', `name:\n${'- '.repeat(20_000)}x\nseed: 1`, 'more than 32 deep'],
  ['nesting by aliases', chain(40, (alias) => `[${alias}]`), 'more than 32 deep'],
  ['aliases', chain(30, (alias) => `[${alias}, ${alias}, ${alias}]`), 'limit of 200,000 values'],
  ['aliases of a long text', `a: &a ${'x'.repeat(9e5)}\nname: [${many(1000, () => '*a')}]`, 'limit of 200,000 values'],
  ['runs', BASE + axes(15, 10), '1000000000000000 runs, and the limit is 1000'],
  ['axes', BASE + axes(21, 1), '21 axes, and the limit is 20'],
  ['steps', BASE + steps(101, '{ type: train }'), '101 steps, and the limit is 100'],
  ['instruments', instruments(101), '101 instruments, and the limit is 100'],
  [
    'runs times values',
    `${BASE}policy: { without: [${many(2000, () => 'wealth')}] }\n${axes(3, 10)}`,
    '1,000,000 values',
  ],
  ['runs times ranges', instruments(100) + steps(50, RANGES) + axes(3, 10), 'limit of 100,000 blocks'],
  ['time steps', trading(100_000), '300,000 time steps, and the limit is 100,000'],
  ['a common multiple', trading(364).replace(/^market.*/, DAILY_REGIMES), /398,580 time steps.*least common multiple/],
  ['paths', `${BASE}steps: { train: , evaluate: { paths: 1e12 } }`, 'must be at most 100000000'],
  ['width and depth', `${BASE}policy: { units: [${many(9, () => ' 513')}] }`, /at most 8 items[^]*at most 512/],
  ['activations', `${trading(5000)}policy: { units: [128, 128] }`, /limit is 16 GB; \d+ GB are for the network's/],
  ['scenarios', `${trading(30_000, instruments(100))}policy: { type: none }`, /limit is 16 GB; .* simulated dates/],
  ['a checkpoint', `${BASE}policy: { units: [${many(8, () => '400')}] }`, 'the limit is 400 MB'],
])('past the limit on %s, validate and run refuse', async (_limit, pipeline, message) => {
  expect(await capped(study(pipeline).folder, ['validate', 'run'])).toEqual(refused(message));
});

test.concurrent.each([
  ['one data file', 501e6, 'the limit for a data file is 500 MB'],
  ['all the data read', 20e6, 'the limit of 1 GB in all'],
])('past the limit on %s, validate and run refuse', async (_limit, bytes, message) => {
  const load = "schema: { properties: { n: {} } }, load: async ({ n }, { read }) => (await read('data')).bytes[n]";
  const { folder } = study(
    `${BASE}plugins: [./p.mjs]\nsteps: { ${many(60, (n) => `s${n}: { type: reads, n: ${n} }`)} }`,
    {
      'p.mjs': `export default ${pluginSource('step', 'reads', load)};`,
      data: '',
    },
  );
  truncateSync(join(folder, 'data'), bytes);
  expect(await capped(folder, ['validate', 'run'])).toEqual(refused(message));
});

test('an object that repeats its parts is held to the limit on values', async () => {
  const name = many(30, () => '').reduce<unknown>((inner) => [inner, inner], 'x');
  expect(await rejection(validatePipeline({ name }))).toEqual([{ message: expect.stringContaining('200,000 values') }]);
});

test('a daily hedge of 30 years, and a full matrix, are within the limits', async () => {
  const daily = trading(252, instruments(6)).replace('years: 3', 'years: 30');
  expect((await validatePipeline(study(daily).file)).runs).toHaveLength(1);
  expect((await validatePipeline(study(BASE + axes(3, 10)).file)).runs).toHaveLength(1000);
});

test('a flood of mistakes is cut short', async () => {
  const error = await validatePipeline(study(BASE + many(150, (i) => `unknown${i}: 1\n`).join('')).file).catch(
    (e) => e,
  );
  expect(error.message.split('\n').slice(100)).toEqual(['and 50 more']);
});
