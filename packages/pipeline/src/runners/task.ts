import type { RunEvent, StoredPolicy } from '@longhedge/engine';
import type { PlannedRun } from '../plan/plan.js';
import { recordOf, type Attained, type FinishedStep, type KeyedStep, type Means } from '../store/records.js';
import type { UnfinishedStep } from '../store/records.js';
import type { Software } from '../plan/software.js';

/** One run, with what is left to do of it. */
export interface Task extends Pick<PlannedRun, 'id' | 'spec' | 'files'> {
  readonly means: Means;
  readonly steps: readonly KeyedStep[];
  readonly software: Software;
  /** In seconds. */
  readonly checkpointEvery: number;
  readonly attained: Attained;
}

export type StepEvent =
  | RunEvent
  /** `resumed`: it goes on from a checkpoint. */
  | { readonly type: 'step-start'; readonly step: string; readonly resumed: boolean }
  /** `recordedSeconds`: those in its result, where it has them. They go on from a checkpoint, and leave out setting up. */
  | { readonly type: 'step-end'; readonly step: string; readonly seconds: number; readonly recordedSeconds?: number }
  /** The step was finished earlier, and is not done again. */
  | { readonly type: 'step-kept'; readonly step: string };

export type Chunks = Iterable<string> | AsyncIterable<string>;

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
  { steps, attained }: Task,
  sink: Pick<Sink, 'emit'>,
  perform: (step: KeyedStep, policy: string | undefined) => Promise<FinishedStep>,
): Promise<void> {
  let policy: string | undefined;
  for (const step of steps) {
    const kept = recordOf(attained, step, policy);
    if (kept) sink.emit({ type: 'step-kept', step: step.name });
    const record = kept ?? (await perform(step, policy));
    for (const message of record.warnings) sink.emit({ type: 'warning', message });
    policy = record.policy ?? policy;
  }
}
