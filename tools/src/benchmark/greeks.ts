import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runPipeline } from '@longhedge/pipeline';
import { progress, ToolError } from '../shared/command.js';
import { BUILT, ROOT, SHARED_DATA } from '../shared/folders.js';
import { inForceLines } from '../synthetic/in-force.js';
import type { Arena } from './arena.js';
import type { GreeksRound } from './greeks-step.js';

const PUBLISHED_BOOK = join(SHARED_DATA, 'books/inforce_3800.csv');
const ROWS = 3800;
const MOST_ROUNDS = 3;

export interface GreeksTimes {
  readonly book: string;
  readonly rounds: readonly GreeksRound[];
}

/** Times both routes on the published book, or on a synthetic one of its size where that is absent. They must agree. */
export async function timeGreeks(arena: Arena, count: number): Promise<GreeksTimes> {
  const isPublished = existsSync(PUBLISHED_BOOK);
  const file = isPublished ? PUBLISHED_BOOK : join(arena.folder(), 'book.csv');
  if (!isPublished) writeFileSync(file, `${[...inForceLines(ROWS)].join('\n')}\n`);
  const set = [
    `claim.file=${JSON.stringify(file)}`,
    `plugins=${JSON.stringify([join(BUILT, 'benchmark/greeks-step.js')])}`,
    'steps.time-greeks={}',
    'drop=[steps.value, steps.train, steps.evaluate]',
  ];
  const rounds: GreeksRound[] = [];
  while (rounds.length < Math.min(count, MOST_ROUNDS)) {
    progress(`greeks, round ${rounds.length + 1}`);
    const out = join(arena.folder(), 'out');
    const [run] = (await runPipeline(join(ROOT, 'pipelines/in-force.yaml'), { set, out, threads: 1 })).runs;
    if (run.error) throw new ToolError(`could not time the Greeks: ${run.error}`);
    rounds.push(run.steps['time-greeks'] as unknown as GreeksRound);
  }
  for (const { name, ours, plain } of rounds[0].rows) {
    if (Math.abs(ours[0] - plain[0]) <= 4 * Math.hypot(ours[1], plain[1])) continue;
    throw new ToolError(
      `${name} is ${ours.join(' ± ')} by greeks, and ${plain.join(' ± ')} by a valuation for each shock`,
    );
  }
  return { book: isPublished ? 'inforce_3800.csv' : `${ROWS} synthetic policies`, rounds };
}
