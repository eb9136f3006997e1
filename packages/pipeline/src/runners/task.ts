import type { StoredPolicy } from '@longhedge/engine';
import type { StepEvent } from '../base/options.js';
import type { Chunks } from '../store/csv.js';
import type { PlannedRun } from '../plan/plan.js';
import { recordOf, type RunState, type FinishedStep } from '../store/records.js';
import type { Runtime, KeyedStep } from '../plan/keys.js';
import type { UnfinishedStep } from '../store/records.js';
import type { Software } from '../plan/software.js';

/** One run, with what is left to do of it. */
export interface Task extends Pick<PlannedRun, 'id' | 'spec' | 'files'> {
  readonly runtime: Runtime;
  readonly steps: readonly KeyedStep[];
  readonly software: Software;
  /** In seconds. */
  readonly checkpointEvery: number;
  readonly state: RunState;
  /** Makes it one shard of its only step. That step's result then holds the shard, as `shard`. */
  readonly shard?: number;
}

/** Where all that a run produces goes: a folder, a parent process or the queue. What it rejects with ends the study. */
export interface Sink {
  emit(event: StepEvent): void;
  table(step: KeyedStep, name: string, csv: Chunks): Promise<void>;
  checkpoint(unfinished: UnfinishedStep): Promise<void>;
  /** `policy` is the one that the record names, unless that has been seen before. */
  finish(record: FinishedStep, policy?: StoredPolicy): Promise<void>;
}

/** Why a run failed, and what was known by then. */
export interface Failure {
  readonly error: string;
  readonly capital?: number;
  readonly warnings?: readonly string[];
}

/** A place to compute: this process, child processes or the queue. */
export interface Runner {
  /** The number of runs that it takes at once. */
  readonly slots: number;
  /** Resolves to nothing when the run is done. Rejects when it is stopped, and when the sink does. */
  run(task: Task, sink: Sink, signal: AbortSignal): Promise<Failure | undefined>;
  close(): Promise<void>;
}

/** Goes through a run's steps, and has `perform` do those that cannot be kept. It gets the policy before the step. */
export async function followSteps(
  { steps, state }: Task,
  sink: Pick<Sink, 'emit'>,
  perform: (step: KeyedStep, policy: string | undefined) => Promise<FinishedStep>,
): Promise<void> {
  let policy: string | undefined;
  for (const step of steps) {
    const kept = recordOf(state, step, policy);
    if (kept) sink.emit({ type: 'step-kept', step: step.name });
    const record = kept ?? (await perform(step, policy));
    for (const message of record.warnings) sink.emit({ type: 'warning', message });
    policy = record.policy ?? policy;
  }
}
