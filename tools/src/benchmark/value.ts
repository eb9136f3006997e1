import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Results, ValueResult } from '@longhedge/core';
import { validatePipeline } from '@longhedge/pipeline';
import { progress, runProgram, ToolError } from '../shared/command.js';
import { ROOT } from '../shared/folders.js';
import { inForceLines } from '../synthetic/in-force.js';
import type { Arena } from './arena.js';
import { timeRun } from './command-line.js';
import { installFramework } from './contenders.js';

export const [PEER_ROWS, BOOK_ROWS] = [19_000, 190_000];
const MOST_ROUNDS = 3;
const PIPELINE = join(ROOT, 'pipelines/in-force.yaml');
/** Two samples of the same size differ by this many of one's standard errors, at four of their difference's. */
const TOLERANCE = 4 * Math.SQRT2;

/** Seconds of whole commands, with reading and writing. */
export interface ValueTimes {
  readonly ours: readonly number[];
  readonly numpy: readonly number[];
  readonly wholeBook: number;
  readonly peakBytes: number;
}

/** Has each process of a command append its peak memory to a file whenever that rises. */
const watching = (file: string): string =>
  `import { appendFileSync } from 'node:fs'; import { isMainThread } from 'node:worker_threads';
  const note = () => appendFileSync(${JSON.stringify(file)}, process.pid + ' ' + process.resourceUsage().maxRSS + '\\n');
  if (isMainThread) { setInterval(note, 1000).unref(); process.on('exit', note); }`;

function writeBook(folder: string, rows: number): string[] {
  const file = join(folder, 'book.csv');
  writeFileSync(file, '');
  const lines = [...inForceLines(rows)];
  while (lines.length > 0) appendFileSync(file, `${lines.splice(0, 10_000).join('\n')}\n`);
  return [`claim.file=${JSON.stringify(file)}`, 'claim.settlementsPerYear=12', 'drop=[steps.train, steps.evaluate]'];
}

const flagsOf = (set: readonly string[]): string[] => set.flatMap((assignment) => ['--set', assignment]);

function checkAgreement(folder: string, theirs: Readonly<Record<string, number>>): void {
  const { runs } = JSON.parse(readFileSync(join(folder, 'out/results.json'), 'utf8')) as Results;
  for (const { product, value, standardError } of (runs[0].steps.value as unknown as ValueResult).products) {
    if (Math.abs(value - theirs[product]) < TOLERANCE * standardError) continue;
    throw new ToolError(`NumPy values ${product} at ${theirs[product]}, and we at ${value} ± ${standardError}`);
  }
}

/** Times `value` beside NumPy on a synthetic book that is settled monthly, and then alone on ten times the rows. */
export async function timeValue(arena: Arena, rounds: number): Promise<ValueTimes> {
  const { python } = installFramework('numpy');
  const inputs = arena.folder();
  const set = writeBook(inputs, PEER_ROWS);
  writeFileSync(
    join(inputs, 'settings.json'),
    JSON.stringify((await validatePipeline(PIPELINE, { set })).runs[0].settings),
  );
  const [ours, numpy]: number[][] = [[], []];
  for (let round = 0; round < Math.min(rounds, MOST_ROUNDS); round++) {
    progress(`value, round ${round + 1}`);
    const folder = arena.folder();
    ours.push(timeRun(PIPELINE, folder, flagsOf(set)));
    const start = performance.now();
    const peer = [join(ROOT, 'tools/peers/numpy_value.py'), join(inputs, 'settings.json'), join(folder, 'numpy.csv')];
    const sums = runProgram('run NumPy', python, peer);
    numpy.push((performance.now() - start) / 1000);
    checkAgreement(folder, JSON.parse(sums) as Record<string, number>);
  }

  const folder = arena.folder();
  const [watcher, peaks] = [join(folder, 'watch.mjs'), join(folder, 'peaks.txt')];
  writeFileSync(watcher, watching(peaks));
  const wholeBook = timeRun(PIPELINE, folder, flagsOf(writeBook(folder, BOOK_ROWS)), ['--import', watcher]);
  const byProcess = new Map(
    readFileSync(peaks, 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(' ') as [string, string]),
  );
  return {
    ours,
    numpy,
    wholeBook,
    peakBytes: [...byProcess.values()].reduce((sum, peak) => sum + 1024 * Number(peak), 0),
  };
}
