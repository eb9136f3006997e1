import { InputError, type CurvePoint, type Json, type TrainingRound } from '@longhedge/core';
import type { Checkpoint, RunHooks } from '../api.js';

export type Arrays = Readonly<Record<string, Float32Array | Float64Array>>;

/** How far one training has come. Its random streams are keyed by the update, so they need no state. */
export interface Progress {
  update: number;
  seconds: number;
  /** The sum and the number of the batches' losses since the last validation, and their recent mean. */
  sum: number;
  count: number;
  recent: number;
  curve: CurvePoint[];
  /** Whether the network corrects a baseline. */
  corrects?: boolean;
  /** The finished rounds of a training that chooses its own budget. */
  rounds?: TrainingRound[];
  /** In such a training, the end of the round whose weights are to be kept. */
  bestUpdate?: number;
  /** Whether such a training has found that more would gain little. */
  converged?: boolean;
}

/** A training as a checkpoint holds it. The arrays are their little-endian bytes in base64. */
type Entry = Progress & { readonly arrays: Readonly<Record<string, string>> };

const bytesOf = (values: Arrays[string]): Buffer => Buffer.from(values.buffer, values.byteOffset, values.byteLength);

function refuse(cause: string): never {
  throw new InputError(`the checkpoint cannot be used, because ${cause}`);
}

export const encoded = (values: Arrays[string]): string => bytesOf(values).toString('base64');

/** The trainings of one step, in order, and its shards. A step that starts again finds each where its checkpoint left it. */
export class Journal {
  private readonly entries: Entry[];
  private readonly shards: Record<string, string>;
  private index = -1;

  constructor(
    readonly key: string,
    private readonly hooks: RunHooks,
    from: Checkpoint = { version: 1, trainings: [] },
  ) {
    if (from.version !== 1) refuse(`it has version ${from.version}, and this longhedge reads version 1`);
    if (!Array.isArray(from.trainings)) refuse('it is damaged');
    this.entries = [...from.trainings];
    this.shards = { ...from.shards };
  }

  /** Whether the checkpoint holds the next training, and that began without a baseline. */
  resumesPlain(): boolean {
    const entry = this.entries[this.index + 1];
    return entry !== undefined && !entry?.corrects;
  }

  /** Whether the checkpoint holds the next training, and that began with a fixed budget. */
  resumesFixed(): boolean {
    const entry = this.entries[this.index + 1];
    return entry !== undefined && !entry?.rounds;
  }

  /** Begins the step's next training. If the checkpoint has it, `arrays` are filled with what they were. */
  open(arrays: Arrays): Progress {
    const entry = this.entries[++this.index];
    if (entry === undefined) return { update: 0, seconds: 0, sum: 0, count: 0, recent: 0, curve: [] };
    const { update, seconds, sum, count, recent, curve, rounds, bestUpdate, converged } = entry ?? {};
    const isPoint = (point?: CurvePoint): boolean => Number.isFinite(point?.validation);
    const sound = [seconds, sum, count, recent].every(Number.isFinite) && Array.isArray(curve) && curve.every(isPoint);
    const isRound = (round?: TrainingRound): boolean => Number.isFinite(round?.change);
    if (rounds !== undefined && !(Array.isArray(rounds) && rounds.every(isRound))) refuse('it is damaged');
    if (!sound || !Number.isSafeInteger(update) || update < 0) refuse('it is damaged');
    for (const [name, values] of Object.entries(arrays)) {
      const bytes = Buffer.from(String(entry.arrays?.[name]), 'base64');
      if (bytes.length !== values.byteLength) refuse(`its ${name} does not fit this network`);
      bytes.copy(bytesOf(values));
    }
    return {
      update,
      seconds,
      sum,
      count,
      recent,
      curve: [...curve],
      ...(rounds && { rounds: [...rounds], bestUpdate, converged }),
    };
  }

  /** Called after each update. It saves when that is due, and rejects, having saved, once the run is stopped. */
  async mark(progress: Progress, arrays: Arrays, finished: boolean): Promise<void> {
    const { checkpoints, signal } = this.hooks;
    const saves = signal?.aborted || checkpoints?.due();
    if (checkpoints && (saves || finished)) {
      const texts = Object.entries(arrays).map(([name, values]) => [name, encoded(values)]);
      this.entries[this.index] = { ...structuredClone(progress), arrays: Object.fromEntries(texts) };
      if (saves) await this.save();
    }
    if (saves) signal?.throwIfAborted();
  }

  /** The shard of this index: the checkpoint's, or else what `compute` gives. It saves when that is due, or on a stop. */
  async shard(index: number, compute: () => Promise<Float64Array>): Promise<Float64Array> {
    const { checkpoints, signal } = this.hooks;
    if (this.shards[index] !== undefined) {
      const bytes = Uint8Array.from(Buffer.from(String(this.shards[index]), 'base64'));
      return bytes.length % 8 === 0 ? new Float64Array(bytes.buffer) : refuse('it is damaged');
    }
    try {
      const values = await compute();
      this.shards[index] = encoded(values);
      return values;
    } finally {
      if (signal?.aborted || checkpoints?.due()) await this.save();
    }
  }

  private async save(): Promise<void> {
    const shards = Object.keys(this.shards).length > 0 && { shards: { ...this.shards } };
    const trainings = [...this.entries] as unknown as Json[];
    await this.hooks.checkpoints?.save(this.key, { version: 1, trainings, ...shards });
  }
}
