import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { progress } from '../shared/command.js';
import { perturb, requireAgreement } from './agreement.js';
import { inArena, type Arena } from './arena.js';
import { timeRun } from './command-line.js';
import { climb, type Rung } from './ladder.js';
import type { Budget, Lesson, Weights } from './protocol.js';
import type { QualityCase } from './quality-cases.js';

const SEED = 2020;
const MOST_ROUNDS = 3;

export interface QualityRow extends Rung {
  /** Seconds from the start of a fresh process to the end of its training, one for each round. */
  readonly samples: readonly number[];
}

/** A row whose `rmse` is above the `goal` has not reached it. */
export interface QualityResult {
  readonly goal: number;
  /** With the fewest updates that reach the goal. */
  readonly ours: QualityRow;
  readonly jax: QualityRow;
  /** The command with no budget given. */
  readonly byDefault: Omit<QualityRow, 'updates'>;
  /** The command with one update: its start, the baseline's solution and the report. */
  readonly overhead: number;
}

/** Runs the real command on a pipeline that only trains. */
export function runCommand(arena: Arena, pipeline: object, train: object): { out: string; seconds: number } {
  const folder = arena.folder();
  const file = join(folder, 'benchmark.yaml');
  writeFileSync(file, JSON.stringify({ seed: SEED, ...pipeline, steps: { train } }));
  return { out: join(folder, 'out'), seconds: timeRun(file, folder) };
}

function runJax(lesson: Lesson, budget: Budget): Promise<{ weights: Weights; seconds: number }> {
  return inArena(async (arena) => {
    const start = performance.now();
    const { weights } = await arena.start('jax-correction').ask('learn', { lesson, ...budget });
    return { weights, seconds: (performance.now() - start) / 1000 };
  });
}

/**
 * Both sides start from the same weights beside the same baseline, climb the same ladder, and are scored on the same test
 * paths. The climbs are not timed. What is timed is scored again.
 */
export async function timeQuality(arena: Arena, each: QualityCase, rounds: number): Promise<QualityResult> {
  const { pipeline, testPaths, peerPaths } = each;
  const start = runCommand(arena, pipeline, { updates: 1, batch: each.ours.batch, learningRate: 1e-9 });
  const [referee, learner] = [arena.start('referee'), arena.start('jax-correction')];
  const lesson = await referee.ask('prepare', {
    out: start.out,
    testPaths,
    peerPaths,
    file: join(arena.folder(), 'blocks'),
  });
  const probe = { lesson, weights: perturb(lesson.weights), batch: each.jax.batch };
  requireAgreement('jax', await learner.ask('probe', probe), await referee.ask('probe', probe));
  const goal = each.goal.share * (await referee.ask('rehearse', { policy: { type: each.goal.of }, train: {} })).rmse;

  progress('  climbing');
  const ours = await climb(goal, (updates) => referee.ask('rehearse', { train: { ...each.ours, updates } }));
  const jax = await climb(goal, async (updates) => {
    const { weights, seconds } = await learner.ask('learn', { lesson, ...each.jax, updates });
    return { seconds, ...(await referee.ask('judge', { weights })) };
  });

  progress('  timing');
  const [commands, peers] = [[] as ReturnType<typeof runCommand>[], [] as Awaited<ReturnType<typeof runJax>>[]];
  for (let round = 0; round < Math.min(rounds, MOST_ROUNDS); round++) {
    commands.push(runCommand(arena, pipeline, { ...each.ours, updates: ours.updates }));
    peers.push(await runJax(lesson, { ...each.jax, updates: jax.updates }));
  }
  const byDefault = runCommand(arena, pipeline, {});
  const row = async (
    runs: readonly { seconds: number }[],
    hedge: { out: string } | { weights: Weights },
  ): Promise<QualityResult['byDefault']> => ({
    samples: runs.map(({ seconds }) => seconds),
    rmse: (await referee.ask('judge', hedge)).rmse,
  });
  return {
    goal,
    ours: { updates: ours.updates, ...(await row(commands, commands[0])) },
    jax: { updates: jax.updates, ...(await row(peers, peers[0])) },
    byDefault: await row([byDefault], byDefault),
    overhead: start.seconds,
  };
}
