import { join } from 'node:path';
import { runProgram } from '../shared/command.js';
import { ROOT } from '../shared/folders.js';

const LONGHEDGE = join(ROOT, 'packages/pipeline/bin/longhedge.js');

/** Wall times in seconds, one for each round. */
export interface StartUpResult {
  readonly node: readonly number[];
  readonly validate: readonly number[];
}

function timeNode(purpose: string, args: readonly string[]): number {
  const start = performance.now();
  // Extra certificates slow every start of Node, which would flatter the ratio to `node -e 0`.
  runProgram(purpose, 'env', ['-u', 'NODE_EXTRA_CA_CERTS', process.execPath, ...args]);
  return (performance.now() - start) / 1000;
}

export function timeStartUp(rounds: number): StartUpResult {
  const pairs = Array.from({ length: rounds }, () => ({
    node: timeNode('start Node', ['-e', '0']),
    validate: timeNode('validate the quick start', [LONGHEDGE, 'validate', join(ROOT, 'pipelines/quickstart.yaml')]),
  }));
  return { node: pairs.map(({ node }) => node), validate: pairs.map(({ validate }) => validate) };
}

/** The wall time of `longhedge run` on two threads. Its results go to `out` in `folder`. */
export function timeRun(
  file: string,
  folder: string,
  flags: readonly string[] = [],
  ofNode: readonly string[] = [],
): number {
  const options = ['--out', join(folder, 'out'), '--engine', 'native', '--threads', '2'];
  return timeNode('run longhedge', [...ofNode, LONGHEDGE, 'run', file, ...options, ...flags]);
}
