// Runs the quick start on newer Nodes, and holds its figures to those of the Node that runs this script.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Results } from '@longhedge/core';
import { runProgram, runTool, ToolError } from '../shared/command.js';
import { CACHE, ROOT } from '../shared/folders.js';
import { installNode } from './node.js';

const VERSIONS = ['22', '24'];
const SHORT = ['steps.train.updates=5', 'steps.train.batch=100', 'steps.evaluate.paths=2000', 'hedge.capital=25.3'];
const ENGINES = [
  ['--engine=native'],
  ['--engine=wasm'],
  ['--engine=tfjs', '--backend=wasm'],
  ['--engine=tfjs', '--backend=node'],
];

function rmses(node: string, flags: readonly string[]): number[] {
  const out = join(CACHE, 'node-versions');
  const command = [join(ROOT, 'packages/pipeline/bin/longhedge.js'), 'run', join(ROOT, 'pipelines/quickstart.yaml')];
  runProgram(`run the quick start with ${node}`, node, [...command, '--out', out, ...flags]);
  const { runs } = JSON.parse(readFileSync(join(out, 'results.json'), 'utf8')) as Results;
  return runs.map(({ steps }) => steps.evaluate.rmse as number);
}

await runTool('check:node', () => {
  const { values } = parseArgs({ options: { whole: { type: 'boolean' } } });
  const sets = values.whole ? [] : [...SHORT, 'steps.price.paths=1000'].map((setting) => `--set=${setting}`);
  const expected = rmses(process.execPath, [...ENGINES[0], ...sets]);
  // A long training lets the last bits of a newer Math.exp grow, but not to a percent.
  const tolerance = values.whole ? 0.02 : 1e-4;
  for (const version of VERSIONS) {
    for (const engine of values.whole ? ENGINES.slice(0, 1) : ENGINES) {
      const actual = rmses(installNode(version), [...engine, ...sets]);
      const line = `Node ${version} ${engine.join(' ')}: RMSE ${actual.map((rmse) => rmse.toFixed(4)).join(', ')}`;
      if (expected.some((rmse, i) => !(Math.abs(actual[i] / rmse - 1) < tolerance))) {
        throw new ToolError(`${line}, where ${expected.join(', ')} was expected`);
      }
      console.log(line);
    }
  }
});
