import { progress } from '../shared/command.js';
import { EVALUATION_PATHS } from './cases.js';
import type { Client } from './client.js';
import type { ContenderName } from './contenders.js';
import type { Field } from './field.js';
import { countWithin, inTurn } from './statistics.js';

const BLOCK = 10_000;
/** A contender gets fewer paths when all would take longer than this, and no round that would overrun it. */
const CAP_SECONDS = 10;

export interface EvaluationRow {
  readonly name: ContenderName;
  /** The paths that were really run in each sample. */
  readonly paths: number;
  /** Seconds for `EVALUATION_PATHS`, scaled up when `paths` is less. */
  readonly samples: readonly number[];
  /** Of the process that has compiled, trained and evaluated. */
  readonly peakBytes: number;
}

/** Warms a contender up, and returns how many of the evaluation's paths it can score within the cap. */
async function affordablePaths(client: Client): Promise<number> {
  await client.ask('evaluate', { paths: BLOCK });
  const { seconds } = await client.ask('evaluate', { paths: BLOCK });
  return Math.min(EVALUATION_PATHS, BLOCK * countWithin(CAP_SECONDS, seconds));
}

export async function timeEvaluation(field: Field, rounds: number): Promise<EvaluationRow[]> {
  progress('  evaluation');
  const runners = [];
  for (const { name, client } of field.entrants) {
    runners.push({ name, client, paths: await affordablePaths(client), samples: new Array<number>(), spent: 0 });
  }
  for (let round = 0; round < rounds; round++) {
    for (const runner of inTurn(runners, round)) {
      if (round > 0 && runner.spent + runner.spent / runner.samples.length > CAP_SECONDS) continue;
      const { seconds } = await runner.client.ask('evaluate', { paths: runner.paths });
      runner.spent += seconds;
      runner.samples.push((seconds * EVALUATION_PATHS) / runner.paths);
    }
  }
  const rows: EvaluationRow[] = [];
  for (const { name, client, paths, samples } of runners) {
    rows.push({ name, paths, samples, peakBytes: (await client.ask('memory', {})).peakBytes });
  }
  return rows;
}
