import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { MANIFEST, PACKAGE_ROOT } from '../manifest.js';
import { BASE, command as longhedge, pluginSource, study, TINY } from '../pipeline.fixture.js';

const start = (cwd: string, ...args: string[]) =>
  spawn(process.execPath, [fileURLToPath(new URL('bin/longhedge.js', PACKAGE_ROOT)), ...args], { cwd });

test('the command runs a study, logs plain lines, and exits with 1 when a run fails', async () => {
  const { folder } = study(`name: ../a study\n${BASE}${TINY}matrix:
  fate:
    bad: { policy: { type: mlp }, steps: { train: { learningRate: 1e30 } } }
    good:`);
  const child = start(folder, 'run', 'study.yaml', '--threads', '1', '--set', 'steps.evaluate.paths=1500');
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  expect(status).toBe(1);
  expect(stderr.split('\n').filter((line) => /^(engine|\[)/.test(line))).toEqual([
    expect.stringMatching(/^engine: (native|wasm)/),
    expect.stringMatching(/^\[1\/2\] bad failed: step train: /),
    expect.stringMatching(/^\[2\/2\] good done: train /),
  ]);
  expect(stdout).toMatch(/1,500 paths.*\nrun +capital +mean +RMSE.*\ngood +12\.00 [^]*1 of 2 runs failed: +bad\n/);
  expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/\p{Cc}| {4}at /u);
  expect(existsSync(join(folder, 'out', 'a-study', 'report.html'))).toBe(true);
});

test('a closed pipe is quiet', async () => {
  const child = start(study('').folder, '--help');
  child.stdout.destroy();
  expect(await Promise.all([text(child.stderr), once(child, 'close')])).toEqual(['', [0, null]]);
});

test('validate answers on standard output, and lists mistakes on standard error', async () => {
  const { file } = study(`${BASE}"se\\x1bed": 1`);
  expect(await longhedge('validate', file, '--set', 'claim.years=x')).toEqual({
    status: 2,
    stdout: '',
    stderr: `${file}:4:1: se\\u001bed: unknown key "se\\u001bed" (set to 1); did you mean "seed"?
--set claim.years=x: claim.years: must be a number, not "x"
2 mistakes\n`,
  });
  const good = study(BASE).file;
  expect(await longhedge('validate', good)).toEqual({ status: 0, stdout: `${good} is valid: 1 run\n`, stderr: '' });
});

test.each([
  [[], 'Usage'],
  [['rn'], 'Did you mean run?'],
  [['run'], "missing required argument 'file'"],
  [['run', 'a.yaml', 'b.yaml'], 'too many arguments'],
  [['run', 'a.yaml', '--outt', 'x'], 'Did you mean --out?'],
  [['run', 'a.yaml', '--threads', '1.5'], '--threads: must be a whole number, not 1.5'],
  [['run', 'a.yaml', '--backend', 'wsam'], 'did you mean "wasm"?'],
  [['plugins', 'mertn'], 'did you mean "merton"?'],
  [['schema', '--plugin', './absent.js'], '--plugin ./absent.js: cannot load'],
])('%j is bad input', async (args, message) => {
  expect(await longhedge(...args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test('--version, plugins and schema answer', async () => {
  expect(await longhedge('--version')).toMatchObject({ status: 0, stdout: `${MANIFEST.version}\n` });
  const { folder } = study('', { 'p.mjs': `export default ${pluginSource('loss', 'mine')};` });
  const plugin = ['--plugin', join(folder, 'p.mjs')];
  expect((await longhedge('plugins', ...plugin)).stdout).toMatch(
    /^market\n {2}black-scholes [^]*\n {2}mine +For a test/,
  );
  expect((await longhedge('plugins', 'loss')).stdout).toMatch(/^loss\n {2}mse /);
  expect((await longhedge('plugins', 'evaluate')).stdout).toMatch(
    /levels +list of number, above 0, below 1; default \[0.95,0.99\]/,
  );
  expect(JSON.parse((await longhedge('schema', ...plugin)).stdout).definitions).toHaveProperty(['loss.mine']);
});
