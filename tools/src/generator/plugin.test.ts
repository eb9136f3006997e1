import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { TOKENS } from '@longhedge/core';
import { ROOT } from '../shared/folders.js';

const KINDS = Object.keys(TOKENS);
const FOLDERS = KINDS.map((kind) => `packages/my-${kind}`);
const workspace = mkdtempSync(join(tmpdir(), 'generator-'));
const read = (path) => readFileSync(join(workspace, path), 'utf8');

function node(...args) {
  const env = { ...process.env, NX_DAEMON: 'false', NX_ISOLATE_PLUGINS: 'false', NX_WORKSPACE_ROOT_PATH: workspace };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: workspace, env, encoding: 'utf8' });
  return { status, output: stdout + stderr };
}

function succeed(...args) {
  const { status, output } = node(...args);
  if (status !== 0) throw new Error(output);
  return output;
}

const bin = (name) => join(ROOT, 'node_modules/.bin', name);

/** Nx takes a second or two to start, so all but one call share a process. It prints why each one was refused. */
const GENERATE = `
  import generate from '@longhedge/tools/dist/generator/plugin.js';
  import { FsTree, flushChanges } from 'nx/src/generators/tree';
  const refusals = [];
  for (const options of JSON.parse(process.argv[1])) {
    const tree = new FsTree(process.cwd(), false);
    await generate(tree, options).catch((error) => refusals.push(error.message));
    flushChanges(process.cwd(), tree.listChanges());
  }
  console.log(JSON.stringify(refusals));`;

const REFUSED = [
  [{ name: 'My Model' }, 'the name must be'],
  [{ name: '../outside' }, 'the name must be'],
  [{ name: undefined }, 'the name must be'],
  [{ name: 'index' }, 'is reserved'],
  [{ kind: 'model' }, '--kind must be one of market, rates, claim, instrument, policy, loss, step, service'],
  [{ packageName: 'a"b' }, '--packageName must be'],
  [{ name: 'my-loss' }, 'packages/my-loss already exists'],
  [{ packageName: '@longhedge/core' }, 'is already the package in packages/core'],
  [{ name: 'merton' }, '@longhedge/market-models already has a market named "merton"'],
  [{ name: 'hull-white', kind: 'rates' }, 'already has a rates named "hull-white"'],
  [{ name: 'ledger', kind: 'service' }, 'the engine already has a service named "ledger"'],
];
let refusals;

beforeAll(() => {
  const copied = ['package.json', 'nx.json', 'tsconfig.base.json', 'jest.config.js', 'eslint.config.js', 'tools/jest'];
  for (const path of [...copied, 'tools/eslint', 'tools/nx', '.prettierrc.json', '.gitignore', 'packages/core']) {
    cpSync(join(ROOT, path), join(workspace, path), { recursive: true, preserveTimestamps: true });
  }
  writeFileSync(join(workspace, 'tsconfig.json'), '{ "files": [], "references": [] }');
  symlinkSync(join(ROOT, 'node_modules'), join(workspace, 'node_modules'));

  const sound = KINDS.slice(1).map((kind) => ({ name: `my-${kind}`, kind }));
  const calls = [...sound, ...REFUSED.map(([options]) => ({ name: 'other', kind: 'market', ...options }))];
  refusals = JSON.parse(succeed('--input-type=module', '--eval', GENERATE, JSON.stringify(calls)));
  succeed(bin('nx'), 'g', '@longhedge/tools:plugin', 'my-market', '--kind', 'market', '--skipInstall');
  succeed(bin('tsc'), '--build');
});

afterAll(() => rmSync(workspace, { recursive: true }));

test('a bad or taken name is refused, and nothing is written', () => {
  expect(refusals).toEqual(REFUSED.map(([, words]) => expect.stringContaining(words)));
  expect(existsSync(join(workspace, 'packages/other'))).toBe(false);
  expect(JSON.parse(read('tsconfig.json')).references).toHaveLength(KINDS.length);
});

test('every kind passes its test as generated', () => {
  const output = succeed('--experimental-vm-modules', bin('jest'), '--runInBand', '--roots', ...FOLDERS);
  expect(output).toContain(`${KINDS.length} passed, ${KINDS.length} total`);
});

test('a generated package is published in the same way as a built-in one', () => {
  const builtIn = JSON.parse(readFileSync(join(ROOT, 'packages/losses/package.json'), 'utf8'));
  const { engines, exports, files, publishConfig, nx, scripts } = builtIn;
  const generated = JSON.parse(read('packages/my-loss/package.json'));
  expect(generated).toMatchObject({
    engines,
    exports,
    files,
    publishConfig,
    nx,
    scripts: { prepack: scripts.prepack },
  });
  expect(JSON.parse(read('package.json')).dependencies[generated.name]).toBe('file:packages/my-loss');
  expect(read('packages/my-loss/LICENSE')).toContain('MIT');
});

test('every kind lints as generated', () => {
  expect(node(bin('eslint'), '--max-warnings', '0', ...FOLDERS)).toEqual({ status: 0, output: '' });
  expect(node(bin('prettier'), '--check', 'package.json', 'tsconfig.json', ...FOLDERS)).toMatchObject({ status: 0 });
});

const SERVICE_USER = `export default {
  kind: 'step', type: 'odds', description: 'A test.', schema: { properties: {} },
  inject: ['my-service'], supports: ['random-rates'],
  create: () => ({ run: async ({ services }) => ({ ofLoss: await services['my-service'].probability(1000) }) }),
};`;

test('a pipeline runs with every kind, by the names in their READMEs', () => {
  mkdirSync(join(workspace, 'study/node_modules/@longhedge'), { recursive: true });
  const names = KINDS.map((kind) => /plugins: \['(.*)'\]/.exec(read(`packages/my-${kind}/README.md`))[1]);
  names.forEach((name, i) => symlinkSync(join(workspace, FOLDERS[i]), join(workspace, 'study/node_modules', name)));
  const pipeline = {
    plugins: [...names, './odds.mjs'],
    market: { type: 'economy', curve: 0.03, rates: { type: 'my-rates' }, assets: { stocks: { type: 'my-market' } } },
    ...Object.fromEntries(['claim', 'policy', 'loss'].map((kind) => [kind, { type: `my-${kind}` }])),
    hedge: { capital: 5, instruments: [{ type: 'my-instrument' }] },
    steps: { 'my-step': { paths: 1000 }, odds: {} },
  };
  writeFileSync(join(workspace, 'study/all.yaml'), JSON.stringify(pipeline));
  writeFileSync(join(workspace, 'study/odds.mjs'), SERVICE_USER);
  const output = succeed(join(ROOT, 'packages/pipeline/bin/longhedge.js'), 'run', 'study/all.yaml', '--threads', '1');
  const { steps } = JSON.parse(read('out/all/results.json')).runs[0];
  expect(steps['my-step'].excess).toBeGreaterThan(0);
  expect(steps.odds.ofLoss).toBeGreaterThan(0);
  expect(output).toContain('CVaR above the mean');
});
