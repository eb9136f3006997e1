import { progress } from '../shared/command.js';
import type { Agreement } from './agreement.js';
import type { Client } from './client.js';
import type { ContenderName } from './contenders.js';
import type { Field } from './field.js';
import { countWithin, inTurn } from './statistics.js';

const SAMPLE_SECONDS = 0.4;

export interface UpdateRow {
  readonly name: ContenderName;
  /** Seconds an update, one for each round. */
  readonly samples: readonly number[];
  /** Building, compiling and the first update. */
  readonly setupSeconds: number;
  readonly agreement: Agreement;
}

export interface UpdateResult {
  readonly steps: number;
  readonly flops: number;
  /** The two cores' multiply-add peak in floating-point operations a second, one for each round. */
  readonly peaks: readonly number[];
  /** `native` comes first. */
  readonly rows: readonly UpdateRow[];
  /** Seconds an update of `native`, on jobs with ten times as many of what the key names. */
  readonly scaled: Readonly<Record<string, readonly number[]>>;
}

/** Warms a contender up, and returns roughly how long its update takes. */
async function paceOfUpdates(client: Client): Promise<number> {
  for (let count = 1; ; count *= 2) {
    const { seconds } = await client.ask('update', { count });
    if (seconds >= SAMPLE_SECONDS / 2) return seconds / count;
  }
}

/** Times whole updates in rounds. Everybody takes a turn in each, so that a drift of the machine hits all alike. */
export async function timeUpdates(
  field: Field,
  scaled: ReadonlyMap<string, Client>,
  rounds: number,
): Promise<UpdateResult> {
  const runners: { client: Client; pace: number; samples: number[] }[] = [];
  for (const client of [...field.entrants.map((entrant) => entrant.client), ...scaled.values()]) {
    runners.push({ client, pace: await paceOfUpdates(client), samples: [] });
  }
  const peaks: number[] = [];
  for (let round = 0; round < rounds; round++) {
    progress(`  updates, round ${round + 1} of ${rounds}`);
    peaks.push((await field.native.ask('peak', {})).flops);
    for (const { client, pace, samples } of inTurn(runners, round)) {
      const count = countWithin(SAMPLE_SECONDS, samples.at(-1) ?? pace);
      samples.push((await client.ask('update', { count })).seconds / count);
    }
  }

  const { entrants, flops, setup } = field;
  return {
    steps: setup.job.years * setup.job.rebalancesPerYear,
    flops,
    peaks,
    rows: entrants.map(({ name, setupSeconds, agreement }, i) => ({
      name,
      samples: runners[i].samples,
      setupSeconds,
      agreement,
    })),
    scaled: Object.fromEntries([...scaled.keys()].map((key, i) => [key, runners[entrants.length + i].samples])),
  };
}
