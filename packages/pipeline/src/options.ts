import type { RunResult } from '@longhedge/core';
import type { EngineOptions, RunEvent } from '@longhedge/engine';

/** The path of a YAML file, or what such a file would hold. */
export type PipelineInput = string | URL | Readonly<Record<string, unknown>>;

export interface ValidateOptions {
  /** Assignments such as `steps.train.updates=200`, as `--set` takes them. */
  readonly set?: readonly string[];
}

/** What a pipeline reports while it runs. `run` is the id of a run. More types of event may be added. */
export type PipelineEvent =
  | { readonly type: 'start'; readonly name: string; readonly runs: readonly string[]; readonly out: string }
  | ({ readonly run: string } & (
      | ({ readonly type: 'run-start' } & Pick<RunResult, 'engine' | 'backend'>)
      | { readonly type: 'step-start'; readonly step: string }
      | RunEvent
      | { readonly type: 'step-end'; readonly step: string; readonly seconds: number }
      | { readonly type: 'run-end'; readonly result: RunResult }
    ));

export interface RunOptions extends ValidateOptions, EngineOptions {
  /** The folder for the results; `out/<name>` in the working directory when left out. */
  readonly out?: string;
  /** The ids of the runs to do; all of them when left out. */
  readonly only?: readonly string[];
  readonly onEvent?: (event: PipelineEvent) => void;
}
