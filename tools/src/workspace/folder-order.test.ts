import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { Linter } from 'eslint';
import typescript from 'typescript-eslint';
import { folderOrder } from '../../eslint/folder-order.js';
import { ROOT } from '../shared/folders.js';

const config = [typescript.configs.base, ...folderOrder('demo', ['low', 'loose', 'middle', 'high'])];
const faults = (file, code) => new Linter().verify(code, config, `packages/demo/src/${file}`).map((f) => f.message);
const FORMS = ["import { a } from '#';", "import type { A } from '#';", "export * from '#';", "await import('#');"];

describe.each([...FORMS, "type A = typeof import('#');"])('%s', (form) => {
  test.each([
    ['low/a.ts', '../high/b.js'],
    ['low/a.ts', '../loose.js'],
    ['middle/deep/a.ts', '../../high/b.js'],
    ['middle/a.ts', '../index.js'],
    ['middle/a.ts', '../lower/b.js'],
    ['loose.ts', './middle/b.js'],
    ['unlisted/a.ts', '../other/b.js'],
  ])('in %s may not name %s', (file, path) => {
    expect(faults(file, form.replace('#', path))).toEqual([expect.stringContaining('low < loose < middle < high')]);
  });

  test.each([
    ['high/a.ts', '../low/b.js'],
    ['high/a.ts', '../loose.js'],
    ['low/a.ts', './b.js'],
    ['low/a.ts', '@longhedge/core'],
    ['low/deep/a.ts', '../high/b.js'],
    ['loose.ts', './low/b.js'],
    ['unlisted/a.ts', '../high/b.js'],
  ])('in %s may name %s', (file, path) => {
    expect(faults(file, form.replace('#', path))).toEqual([]);
  });
});

test("the repository's own configuration refuses a table that imports a reader", () => {
  const eslint = [join(ROOT, 'node_modules/.bin/eslint'), '--stdin', '--stdin-filename=packages/data/src/table/a.ts'];
  const input = "export * from '../prices/index.js';\n";
  expect(() => execFileSync(process.execPath, eslint, { cwd: ROOT, input, encoding: 'utf8' })).toThrow(
    expect.objectContaining({ stdout: expect.stringContaining('Imports in data go one way') }),
  );
});
