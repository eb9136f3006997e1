import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../manifest.js';
import { childOptions } from './node-options.js';
import { COMMAND, GATED, gatedStudy, launch, read } from '../../study/studies.fixture.js';

test.each([
  ['--max-old-space-size=4096 --import tsx -r a.cjs', '--max-old-space-size=4096 --import tsx -r a.cjs'],
  ['--input-type module -e run() --expose-gc', '--expose-gc'],
  ['--input_type=module --eval=run() -C dev', '-C dev'],
  ['-p --no-warnings -e run()', '--no-warnings'],
  ['--inspect-port 9230 --inspect-brk --debug-port=9231 --title a', '--title a'],
  ['-i --env-file .env --watch-path src --test-only', ''],
])('of the Node options %s, a child gets "%s"', (given, kept) => {
  expect(childOptions(given.split(' '), {}).execArgv.join(' ')).toBe(kept);
  expect(childOptions([], { NODE_OPTIONS: given }).env.NODE_OPTIONS).toBe(kept);
});

test('quoted words of NODE_OPTIONS stay whole', () => {
  const kept = String.raw`--require "/a --inspect \"b\"/c.js" --title="d e"`;
  expect(childOptions([], { NODE_OPTIONS: `"--inspect-wait"  ${kept}` }).env.NODE_OPTIONS).toBe(kept);
});

const SHORT = GATED.replace('updates: 40', 'updates: 2').replace('paths: 5000', 'paths: 500');
const statuses = (out) => JSON.parse(read(out, 'results.json')).runs.map(({ steps }) => 'evaluate' in steps);

test.each(['--threads 2', '--threads 2 --jobs 2'])('options of the whole process leave %s working', async (flags) => {
  const { folder, out } = gatedStudy(SHORT);
  const node = [COMMAND[0], '--max-old-space-size=4096', '--expose-gc', '--title=hedging', COMMAND[1]];
  const args = ['run', 'study.yaml', '--out', out, ...flags.split(' ')];
  expect(await launch([...node, ...args], folder).ended).toMatchObject({ status: 0 });
  expect(statuses(out)).toEqual([true, true]);
});

test('a program given as text, with its type in NODE_OPTIONS, can use threads and child processes', async () => {
  const { folder, out } = gatedStudy(SHORT);
  const program = `import { runPipeline } from '${new URL('dist/index.js', PACKAGE_ROOT)}';
    await runPipeline('study.yaml', { out: 'threads', threads: 2 });
    await runPipeline('study.yaml', { out: ${JSON.stringify(out)}, threads: 1, jobs: 2 });`;
  const { ended } = launch([COMMAND[0], '-e', program], folder, { NODE_OPTIONS: '--input-type=module' });
  expect(await ended).toMatchObject({ status: 0 });
  expect([out, join(folder, 'threads')].flatMap(statuses)).toEqual([true, true, true, true]);
});
