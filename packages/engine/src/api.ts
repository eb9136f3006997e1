import type { Block, Json, Kind, Plugin, Results, RiskFigures, StepResult } from '@longhedge/core';

/** One run of a pipeline: blocks that their schemas have passed, with defaults filled in. */
export interface RunSpec {
  readonly seed: number;
  /** The folder against which plug-ins resolve relative paths. */
  readonly directory: string;
  readonly market: Block;
  readonly claim: Block;
  readonly hedge: {
    readonly rebalancesPerYear: number;
    /** Money today, `risk-neutral`, `learned`, or the `type` of a baseline that gives a capital. */
    readonly capital: number | string;
    readonly instruments: readonly Block[];
  };
  readonly policy: Block;
  readonly loss: Block;
  /** In order. A step's `market` is a whole block. */
  readonly steps: readonly { readonly key: string; readonly block: Block }[];
}

/** The installed plug-ins. */
export interface Catalogue {
  find<K extends Kind>(kind: K, type: string): Plugin<K> | undefined;
  list<K extends Kind>(kind: K): readonly Plugin<K>[];
}

/** How a thread gets its catalogue: the default export of `module` (a URL) takes `argument` and resolves to one. */
export interface CatalogueSource {
  readonly module: string;
  readonly argument: Json;
}

export interface EngineOptions {
  /** `auto` when left out: `native` where it can run, and otherwise `tfjs` with a notice that says why. */
  readonly engine?: 'auto' | 'native' | 'tfjs';
  /** For `tfjs`. `auto` when left out: `node` where it works, and otherwise `wasm`. */
  readonly backend?: 'auto' | 'node' | 'wasm';
  /** Every core when left out. Results do not depend on it. */
  readonly threads?: number;
}

export interface EngineSetup {
  readonly catalogue: Catalogue;
  readonly source: CatalogueSource;
  readonly options?: EngineOptions;
}

/** What a run reports while it works. The engine prints nothing. */
export type RunEvent =
  | { readonly type: 'notice'; readonly message: string }
  | { readonly type: 'warning'; readonly message: string }
  /** `done` of `total` updates or paths; `loss` is the recent mean training loss. At most a few in a tenth of a second. */
  | {
      readonly type: 'progress';
      readonly step: string;
      readonly done: number;
      readonly total: number;
      readonly loss?: number;
    };

/** Where a run's events and files go. */
export interface RunHooks {
  emit(event: RunEvent): void;
  /** Stores a table, whose first row is its header, as CSV in the run's folder. Resolves to the file's name. */
  writeTable(step: string, name: string, rows: Iterable<readonly (string | number)[]>): Promise<string>;
}

/** What paired differences need of an evaluation: its figures, and their influence on fixed groups of paths. */
export interface Sample {
  /** Equal for evaluations on the same paths of the same claim. */
  readonly pathsKey: string;
  readonly figures: RiskFigures;
  readonly groups: readonly RiskFigures[];
  /** The same for the run's own loss. Its `key` is equal for equal losses. */
  readonly penalty: { readonly key: string; readonly value: number; readonly groups: readonly number[] };
}

/** The content of `policy.json`: all that is needed, beside the resolved pipeline, to take the same positions again. */
export type StoredPolicy = { readonly version: 1; readonly policy: Block; readonly capital: number } & (
  | {
      readonly kind: 'network';
      /** The network's inputs in order. Each is (value − shift) × scale. */
      readonly features: readonly { readonly name: string; readonly shift: number; readonly scale: number }[];
      readonly weights: readonly {
        readonly name: string;
        readonly shape: readonly number[];
        readonly values: number[];
      }[];
    }
  | { readonly kind: 'rule'; readonly solution: Json }
);

/** One run in progress. */
export interface Session extends Pick<Results['runs'][number], 'engine' | 'backend' | 'capital'> {
  /** Runs one of the spec's steps. It rejects with an `Error` whose message is fit for the user. */
  runStep(key: string): Promise<StepResult>;
  /** Undefined until a step has trained or solved the policy. */
  storedPolicy(): StoredPolicy | undefined;
  /** The evaluations so far, by the key of their step. */
  readonly samples: ReadonlyMap<string, Sample>;
}

/** Threads and back ends, shared by the runs of a pipeline. Runs take turns. */
export interface Engine {
  /** Rejects with an `InputError` when the engine or back end that was asked for cannot serve the run. */
  open(spec: RunSpec, hooks: RunHooks): Promise<Session>;
  close(): Promise<void>;
}
