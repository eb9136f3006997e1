import type { Checkpoint, RunSpec } from '@longhedge/engine';
import { createLimiter, createMutex } from '../base/concurrency.js';
import type { KeyedStep, Runtime } from '../plan/keys.js';
import { recordsOf, startOf, type FinishedStep } from '../store/records.js';
import type { Failure, Runner, Sink, Task } from './task.js';

/** What a study knows of its runs' steps. */
export interface StepFacts {
  shardCounts(spec: RunSpec): readonly number[];
  keyed(spec: RunSpec, runtime: Runtime): readonly KeyedStep[];
}

/**
 * Shares the shards of a step out among another runner's slots. Each is a run of that step alone. Their results become
 * the step's checkpoint, from which the run itself then only has to put them together.
 */
export class ShardingRunner implements Runner {
  readonly slots: number;
  private readonly limited: ReturnType<typeof createLimiter>;

  constructor(
    private readonly inner: Runner,
    private readonly facts: StepFacts,
  ) {
    this.slots = inner.slots;
    this.limited = createLimiter(inner.slots);
  }

  async run(task: Task, sink: Sink, signal: AbortSignal): Promise<Failure | undefined> {
    const { steps, spec, state } = task;
    const counts = this.facts.shardCounts(spec);
    const [told, shardSeconds] = [new Set<string>(), new Map<string, number>()];
    // The run goes in stages, and each passes over the steps of those before it. A step is still announced once.
    const emit: Sink['emit'] = (event) => {
      if (event.type === 'step-start' || event.type === 'step-kept') {
        if (told.has(event.step)) return;
        told.add(event.step);
      }
      const earlier = event.type === 'step-end' && { seconds: event.seconds + (shardSeconds.get(event.step) ?? 0) };
      sink.emit({ ...event, ...earlier });
    };
    const staged = { ...sink, emit };
    const runUpTo = (end: number): Promise<Failure | undefined> => {
      const stage = { ...task, steps: steps.slice(0, end), spec: { ...spec, steps: spec.steps.slice(0, end) } };
      return this.limited(() => this.inner.run(stage, staged, signal));
    };
    for (const [index, count] of counts.entries()) {
      if (count < 2 || recordsOf(state, steps)[index]) continue;
      const earlier = recordsOf(state, steps).slice(0, index);
      const failure = earlier.every(Boolean) ? undefined : await runUpTo(index);
      if (failure) return failure;
      const start = performance.now();
      const shardFailure = await this.collect(task, index, count, staged, signal);
      shardSeconds.set(steps[index].name, (performance.now() - start) / 1000);
      if (shardFailure) return shardFailure;
    }
    return runUpTo(steps.length);
  }

  close(): Promise<void> {
    return this.inner.close();
  }

  /** Computes the shards that the checkpoint of the step at `index` lacks, and leaves them all in it. */
  private async collect(
    task: Task,
    index: number,
    count: number,
    sink: Sink,
    signal: AbortSignal,
  ): Promise<Failure | undefined> {
    const { state, steps, runtime, checkpointEvery } = task;
    const { key, name } = steps[index];
    const before = recordsOf(state, steps.slice(0, index)).findLast((record) => record?.policy);
    const startedFrom = startOf(state, before?.policy);
    const { unfinished } = state;
    const isResumed = unfinished?.key === key && unfinished.startedFrom === startedFrom;
    const from: Checkpoint = isResumed ? unfinished.checkpoint : { version: 1, trainings: [] };
    const shards = { ...from.shards };
    sink.emit({ type: 'step-start', step: name, resumed: isResumed });

    const exclusively = createMutex();
    let lastSaved = performance.now();
    const save = (): Promise<void> =>
      exclusively(async () => {
        await sink.checkpoint({ key, startedFrom, checkpoint: { ...from, shards: { ...shards } } });
        lastSaved = performance.now();
      });
    const spec = { ...task.spec, steps: [task.spec.steps[index]] };
    const alone = { ...task, spec, steps: this.facts.keyed(spec, runtime) };
    let failure: Failure | undefined;
    const compute = async (shard: number): Promise<void> => {
      if (failure || shards[shard] !== undefined) return;
      const finish = async ({ result }: FinishedStep): Promise<void> => {
        shards[shard] = String(result.shard);
        sink.emit({ type: 'progress', step: name, done: Object.keys(shards).length, total: count });
        if (performance.now() - lastSaved >= 1000 * checkpointEvery) await save();
      };
      const own: Sink = {
        emit: (event) => (event.type === 'warning' || event.type === 'notice') && sink.emit(event),
        table: () => Promise.reject(new Error(`step ${name}: a shard cannot write a table`)),
        checkpoint: () => Promise.resolve(),
        finish,
      };
      const part = { ...alone, id: `${task.id} (${name} ${shard + 1}/${count})`, shard };
      const failed = await this.inner.run({ ...part, state: { steps: new Map(), policies: new Map() } }, own, signal);
      failure ??= failed;
    };
    const outcomes = await Promise.allSettled(
      Array.from({ length: count }, (_, shard) => this.limited(() => compute(shard))),
    );
    await save();
    const rejected = outcomes.find((outcome) => outcome.status === 'rejected');
    if (rejected) throw rejected.reason;
    return failure;
  }
}
