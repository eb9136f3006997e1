import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { TOKENS } from '@longhedge/core';
import { ROOT } from '../shared/folders.js';

const page = readFileSync(join(ROOT, 'docs/plugins.md'), 'utf8');
const blocks = (language) =>
  [...page.matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm'))].map(([, text]) => text);

/** The blocks whose first line is a comment with a file's name. */
const files = Object.fromEntries(
  [...blocks('js'), ...blocks('yaml')].map((text) => [/^\S+ (\S+)/.exec(text)[1], text]),
);
const [passes, fails] = blocks('text');
const [, ...command] = blocks('sh')[0].trim().split(' ');
const folder = mkdtempSync(join(tmpdir(), 'tutorial-'));

// As outside a clone: core is the only package that the files can import.
beforeAll(() => {
  mkdirSync(join(folder, 'node_modules/@longhedge'), { recursive: true });
  symlinkSync(join(ROOT, 'packages/core'), join(folder, 'node_modules/@longhedge/core'));
});
afterAll(() => rmSync(folder, { recursive: true }));

/** Runs Node among the tutorial's files, with `draw` in place of the market's random number. */
function node(args, draw = 'random.normal()') {
  for (const [name, text] of Object.entries(files))
    writeFileSync(join(folder, name), text.replace('random.normal()', draw));
  return spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
}

const output = (name, file) => readFileSync(join(folder, 'out', name, file), 'utf8');

function run(draw?: string, name = 'skewed') {
  const args = command.map((word) => word.replace('skewed', name));
  const { status, stdout, stderr } = node(
    [join(ROOT, 'packages/pipeline/bin/longhedge.js'), ...args, '--threads', '1'],
    draw,
  );
  if (status === 2) throw new Error(stderr);
  return { status, stdout, runs: JSON.parse(output(name, 'results.json')).runs };
}

test('the market is short, and its check prints what the page shows', () => {
  expect(files['skewed.mjs'].split('\n').length).toBeLessThan(50);
  expect(node(['check.mjs'])).toMatchObject({ status: 0, stdout: passes });
  expect(node(['check.mjs'], 'Math.random()')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(fails.trim()),
  });
});

test('it trains on the native engine, to under half the unhedged error', () => {
  const { status, runs } = run();
  const [unhedged, trained] = runs;
  expect([status, trained.engine]).toEqual([0, 'native']);
  expect(trained.steps.evaluate.rmse).toBeLessThan(unhedged.steps.evaluate.rmse / 2);
});

test.each(['NaN', 'random.missing()'])('with %s in it, the runs fail and name it', (draw) => {
  const { status, runs } = run(draw);
  expect(status).toBe(1);
  for (const { error } of runs) expect(error).toMatch(/market "?skewed/);
});

const CHECK_ALL = `
  import * as suites from '@longhedge/core/conformance';
  import './rebind.mjs';
  const kinds = new Set();
  for (const name of process.argv.slice(1)) {
    for (const plugin of [(await import('./' + name)).default].flat()) {
      const suite = suites['check' + plugin.kind.replace(/^./, (letter) => letter.toUpperCase())];
      const services = { shortfall: { probability: async () => 0.5 } };
      await (plugin.kind === 'service' ? suite(plugin) : suite(plugin, {}, { services }));
      kinds.add(plugin.kind);
    }
  }
  console.log([...kinds].sort().join());`;

test('every kind has an example that conforms, and a service can be rebound', () => {
  const plugins = Object.keys(files).filter((name) => files[name].includes('export default'));
  const stdout = `${Object.keys(TOKENS).sort().join()}\n`;
  expect(node(['--input-type=module', '--eval', CHECK_ALL, ...plugins])).toMatchObject({ stdout, stderr: '' });
});

test('the examples run together in an economy', () => {
  const { status, stdout, runs } = run(undefined, 'together');
  const { ofLoss } = runs[0].steps.odds;
  expect([status, ofLoss > 0 && ofLoss < 1]).toEqual([0, true]);
  expect(stdout).toContain('ofLoss');
});

test('a short step scores the trained policy in three markets, on the terminal and in the report', () => {
  expect(files['volatilities.mjs'].split('\n').length).toBeLessThan(60);
  const { status, stdout, runs } = run(undefined, 'volatilities');
  const [calm, usual, wild] = runs[0].steps.volatilities.scores.map(({ value }) => value);
  expect([status, calm < usual, usual < wild]).toEqual([0, true, true]);
  expect(stdout).toMatch(new RegExp(`RMSE at other volatilities\nRun .*\n.* ${Number(wild.toPrecision(4))}`));
  const sections = output('volatilities', 'report.html').split('<section');
  expect(sections.find((section) => section.includes('at 0.3'))).toMatch(/<table[^]*<svg/);
});
