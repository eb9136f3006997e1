import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { EvaluateResult, Results } from '@longhedge/core';
import { runProgram } from '../shared/command.js';
import { ROOT } from '../shared/folders.js';
import type { Arena } from './arena.js';
import { BASE_CASE, CASES, EVALUATION_PATHS, TARGET_RMSE } from './cases.js';
import { LADDER, type HedgeRow } from './hedge.js';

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

/** Runs the base case with the given steps in `folder`, and returns the wall time. */
function runPipeline(folder: string, steps: object): number {
  const { spot, rate, drift, volatility, years, rebalancesPerYear, capital, instruments, units } = CASES[BASE_CASE];
  const pipeline = {
    market: { type: 'black-scholes', spot, rate, drift, volatility },
    claim: { type: 'ratchet-gmmb', years },
    hedge: { rebalancesPerYear, capital, instruments },
    policy: { type: 'lstm', units, baseline: 'none' },
    loss: { type: 'mse' },
    steps,
  };
  const file = join(folder, 'benchmark.yaml');
  writeFileSync(file, JSON.stringify(pipeline));
  return timeRun(file, folder);
}

/** Times the real command on a pipeline that only trains. A twin with the same seed and an evaluation judges it. */
export function timeCommandToHedge(arena: Arena): HedgeRow {
  const name = 'longhedge run';
  for (const updates of LADDER) {
    const train = { updates, batch: CASES[BASE_CASE].batch };
    const folder = arena.folder();
    runPipeline(folder, { train, evaluate: { paths: EVALUATION_PATHS } });
    const results = JSON.parse(readFileSync(join(folder, 'out/results.json'), 'utf8')) as Results;
    const { rmse, paths } = results.runs[0].steps.evaluate as unknown as EvaluateResult;
    if (rmse <= TARGET_RMSE) {
      return { name, outcome: 'reached', updates, seconds: runPipeline(arena.folder(), { train }), rmse, paths };
    }
  }
  return { name, outcome: 'missed', updates: Math.max(...LADDER) };
}
