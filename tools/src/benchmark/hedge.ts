import { progress } from '../shared/command.js';
import { inArena } from './arena.js';
import { TARGET_RMSE } from './cases.js';
import { affordablePaths } from './evaluation.js';
import type { Entrant, Field } from './field.js';
import { paceOfUpdates } from './update.js';

/** The counts of updates that are tried, in turn. */
export const LADDER = [125, 250, 500, 1000, 2000];
/** A rung whose training alone would take longer than this is not tried. */
export const TRAINING_CAP_SECONDS = 20;

export type HedgeRow = { readonly name: string } & (
  | {
      readonly outcome: 'reached';
      readonly updates: number;
      /** From the start of a fresh process to the end of its training. */
      readonly seconds: number;
      readonly rmse: number;
      /** The paths that `rmse` is measured on. */
      readonly paths: number;
    }
  /** The rung of `updates` would overrun the cap, and none below it reached the target. */
  | { readonly outcome: 'capped'; readonly updates: number }
  | { readonly outcome: 'missed'; readonly updates: number }
);

async function climb({ name, client }: Entrant, setup: Field['setup']): Promise<HedgeRow> {
  const pace = await paceOfUpdates(client);
  let paths: number | undefined;
  for (const updates of LADDER) {
    if (pace * updates > TRAINING_CAP_SECONDS) return { name, outcome: 'capped', updates };
    // The search runs in the process that has compiled already. Only a rung that passes there earns a fresh one.
    const judging = { paths: (paths ??= await affordablePaths(client)) };
    await client.ask('train', { updates });
    if (!((await client.ask('evaluate', judging)).rmse <= TARGET_RMSE)) continue;

    const timed = await inArena(async (arena) => {
      const start = performance.now();
      const fresh = arena.start(name);
      await fresh.ask('setup', setup);
      await fresh.ask('train', { updates });
      const seconds = (performance.now() - start) / 1000;
      return { seconds, rmse: (await fresh.ask('evaluate', judging)).rmse };
    });
    if (timed.rmse <= TARGET_RMSE) return { name, outcome: 'reached', updates, ...timed, ...judging };
  }
  return { name, outcome: 'missed', updates: Math.max(...LADDER) };
}

/** Times each contender from the start of its process to a hedge within 2% of the optimum. Judging is not timed. */
export async function timeHedges(field: Field): Promise<HedgeRow[]> {
  const rows: HedgeRow[] = [];
  for (const entrant of field.entrants) {
    progress(`  training ${entrant.name} to a hedge`);
    rows.push(await climb(entrant, field.setup));
  }
  return rows;
}
