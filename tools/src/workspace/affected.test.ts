import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from '../shared/folders.js';

// What Nx sets for a task would make the child a part of that task.
const usual = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('NX_')));
const node = (args, env = {}) =>
  execFileSync(process.execPath, args, { cwd: ROOT, env: { ...usual, ...env }, encoding: 'utf8' });

/** The packages that `nx affected` tests after a change to `file`. */
function testedAfter(file) {
  const args = ['affected', '--targets=test', `--files=${file}`, '--graph=stdout'];
  const { tasks } = JSON.parse(node([join(ROOT, 'node_modules/.bin/nx'), ...args], { NX_ISOLATE_PLUGINS: 'false' }));
  return Object.keys(tasks.tasks).flatMap((id) => /^@longhedge\/(.*):test$/.exec(id)?.[1] ?? []);
}

test('a change to a loss tests the losses and their users, and not the markets', () => {
  const tested = testedAfter('packages/losses/src/cvar.ts');
  expect(tested).toEqual(expect.arrayContaining(['losses', 'engine', 'pipeline']));
  expect(tested).not.toContain('market-models');
});

test('a change to the manual tests the packages that run its examples', () => {
  const tested = testedAfter('docs/tutorial.md');
  expect(tested).toEqual(expect.arrayContaining(['pipeline', 'tools']));
  expect(tested).not.toContain('losses');
});

test('the cache key follows what makes a test skip, and not any other variable', () => {
  const key = (env) => node(['tools/nx/machine.mjs'], { LONGHEDGE_NO_SKIPS: '', ...env });
  expect(key({ UNRELATED: '1' })).toBe(key({}));
  expect(key({ LONGHEDGE_NO_SKIPS: '1' })).not.toBe(key({}));
});
