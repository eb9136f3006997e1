import type { StoredPolicy } from '@longhedge/engine';
import type { Job } from '../job.js';
import type { Attained, FinishedStep, KeyedStep, UnfinishedStep } from '../../store/records.js';
import type { Failure, StepEvent, Task } from '../task.js';

/** What a child process needs for all of its runs. */
export interface Setup {
  readonly plugins: readonly string[];
  readonly directory: string;
  readonly threads: number;
}

/** A run that the parent has planned, or a job of the queue, which the child plans from its files. */
export type Order =
  | { readonly task: Task }
  | { readonly job: Job; readonly files: ReadonlyMap<string, Uint8Array>; readonly attained: Attained };

export type ToChild =
  { readonly type: 'order'; readonly setup: Setup; readonly order: Order } | { readonly type: 'stored' | 'stop' };

/** The parent answers each with `stored` when it is ready for the next. A table's chunks follow it, then its end. */
export type Request =
  | { readonly type: 'table'; readonly step: KeyedStep; readonly name: string }
  | { readonly type: 'chunk'; readonly text: string }
  | { readonly type: 'table-end' }
  | { readonly type: 'checkpoint'; readonly unfinished: UnfinishedStep }
  | { readonly type: 'finish'; readonly record: FinishedStep; readonly policy?: StoredPolicy };

/** The last word on an order. `refused` is why the child cannot take it, and `lost` how the process went. */
export type Verdict =
  { readonly type: 'end'; readonly failure?: Failure } | { readonly type: 'refused' | 'lost'; readonly cause: string };

export type FromChild = Request | Verdict | { readonly type: 'event'; readonly event: StepEvent };
