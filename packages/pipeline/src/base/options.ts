import type { RunResult } from '@longhedge/core';
import type { EngineOptions, RunEvent } from '@longhedge/engine';

/** Holds the URL for a bare `--queue`, which keeps its password out of the list of processes. */
export const QUEUE_VARIABLE = 'LONGHEDGE_QUEUE';

/** The path of a YAML file, or what such a file would hold. */
export type PipelineInput = string | URL | Readonly<Record<string, unknown>>;

export interface ValidateOptions {
  /** Assignments such as `steps.train.updates=200`, as `--set` takes them. */
  readonly set?: readonly string[];
}

export type StepEvent =
  | RunEvent
  /** `resumed`: it goes on from a checkpoint. */
  | { readonly type: 'step-start'; readonly step: string; readonly resumed: boolean }
  | {
      readonly type: 'step-end';
      readonly step: string;
      readonly seconds: number;
      /** Those in its result, where it has them. They go on from a checkpoint, and leave out setting up. */
      readonly recordedSeconds?: number;
    }
  /** The step was finished earlier, and is not done again. */
  | { readonly type: 'step-kept'; readonly step: string };

/** What a pipeline reports while it runs. `run` is the id of a run. More types of event may be added. */
export type PipelineEvent =
  | {
      readonly type: 'start';
      readonly name: string;
      readonly runs: readonly string[];
      /** For each of `runs`, its labels as written, joined by dots. */
      readonly names?: readonly string[];
      readonly out: string;
    }
  /** About the whole study. */
  | { readonly type: 'notice'; readonly message: string; readonly run?: undefined }
  | ({
      readonly run: string;
      /** Every run that a remark concerns, where they are several. `run` is the first. */
      readonly runs?: readonly string[];
    } & (
      | ({ readonly type: 'run-start' } & Pick<RunResult, 'engine' | 'backend'>)
      | StepEvent
      | { readonly type: 'run-end'; readonly result: RunResult }
    ));

export interface RunOptions extends ValidateOptions, EngineOptions {
  /** The folder for the results; `out/<name>` in the working directory when left out. */
  readonly out?: string;
  /** The runs to do, by their ids or their labels joined by dots; all of them when left out. The others stay as the folder holds them. */
  readonly only?: readonly string[];
  /** Whether to discard superseded results, which are otherwise kept under `earlier/` in the folder. */
  readonly overwrite?: boolean;
  /** The seconds between a training's checkpoints: 5 when left out, and 0 for one after every update. */
  readonly checkpointEvery?: number;
  /** The number of runs at once, each in a child process. When left out, they take turns in this process. */
  readonly jobs?: number;
  /** The URL of a Redis, through which workers take the runs. */
  readonly queue?: string;
  /** Stops the study, which saves how far it has come and then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onEvent?: (event: PipelineEvent) => void;
}
