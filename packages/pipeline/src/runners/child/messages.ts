import type { StoredPolicy } from '@longhedge/engine';
import type { Job } from '../job.js';
import type { RunState, FinishedStep, UnfinishedStep } from '../../store/records.js';
import type { KeyedStep } from '../../plan/keys.js';
import type { Failure, Task } from '../task.js';
import type { StepEvent } from '../../base/options.js';

/** What a child process needs for all of its runs. */
export interface Setup {
  readonly plugins: readonly string[];
  readonly directory: string;
  readonly threads: number;
}

/** A run that the parent has planned, or a job of the queue, which the child plans from its files. */
export type WorkOrder =
  | { readonly task: Task }
  | { readonly job: Job; readonly files: ReadonlyMap<string, Uint8Array>; readonly state: RunState };

export type ToChild =
  { readonly type: 'order'; readonly setup: Setup; readonly order: WorkOrder } | { readonly type: 'stored' | 'stop' };

/** The parent answers each with `stored` when it is ready for the next. A table's chunks follow it, then its end. */
export type Request =
  | { readonly type: 'table'; readonly step: KeyedStep; readonly name: string }
  | { readonly type: 'chunk'; readonly text: string }
  | { readonly type: 'table-end' }
  | { readonly type: 'checkpoint'; readonly unfinished: UnfinishedStep }
  | { readonly type: 'finish'; readonly record: FinishedStep; readonly policy?: StoredPolicy };

/** The final message for an order. `refused`: the child cannot take it. `lost`: the process crashed or was stopped. */
export type Reply =
  { readonly type: 'end'; readonly failure?: Failure } | { readonly type: 'refused' | 'lost'; readonly cause: string };

export type FromChild = Request | Reply | { readonly type: 'event'; readonly event: StepEvent };
