import type { ContractTerms, Sampling } from '@longhedge/core';
import type {
  Block,
  DiscountCurve,
  Greeks,
  GreeksEstimate,
  Holdings,
  Json,
  Kind,
  Plugin,
  Problem,
  Results,
  RiskFigures,
  Solution,
  StepResult,
} from '@longhedge/core';

/**
 * One run of a pipeline: blocks that their schemas have passed, with defaults filled in. A block whose plug-in has a
 * `load` names what that gave under `$data`. A market's block may say under `fittedOn` which history it was fitted to.
 */
export interface RunSpec {
  readonly seed: number;
  /** What plug-ins have loaded, by the `$data` of their blocks. Equal names must mean equal data. */
  readonly data?: Readonly<Record<string, unknown>>;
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
  /** `auto` when left out: the first of `native`, `wasm` and `tfjs` that can run, with a notice that says why. */
  readonly engine?: 'auto' | 'native' | 'wasm' | 'tfjs';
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
  /** Training asks `due` after each update, and also saves when it is stopped. */
  readonly checkpoints?: { due(): boolean; save(step: string, checkpoint: Checkpoint): Promise<void> };
  /** Stops the step in progress, which then rejects. */
  readonly signal?: AbortSignal;
}

/** All that an unfinished step needs to go on exactly as it would have. What the trainings hold is not promised. */
export interface Checkpoint {
  readonly version: 1;
  readonly trainings: readonly Json[];
  /** The step's finished shards by their index, each as its little-endian bytes in base64. */
  readonly shards?: Readonly<Record<string, string>>;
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
      /** The capital when training began, by which the paper's features divide the wealth. */
      readonly firstCapital: number;
      /** The blocks of training paths used so far. Further training takes the next ones. */
      readonly blocksUsed: number;
      /** For a network that corrects a baseline: that baseline, and the scales of the correction. */
      readonly correction?: { readonly type: string; readonly solution: Solution } & Readonly<
        Record<'growth' | 'surplusScale' | 'outputScale', number>
      >;
      /** What trades in the network's place, when that was no better on the validation paths. */
      readonly kept?: 'baseline' | 'unhedged';
      readonly weights: readonly {
        readonly name: string;
        readonly shape: readonly number[];
        readonly values: number[];
      }[];
    }
  | { readonly kind: 'rule'; readonly solution: Solution }
);

/** Where a hedge stands on one trading date of a price history, in the money and units of the run. */
export interface Standing {
  /** The portfolio's value before trading. */
  readonly wealth: number;
  /** What the trades cost, and what is left in cash after them. */
  readonly costs: number;
  readonly cash: number;
  readonly claimStates: Readonly<Record<string, number>>;
  readonly marketStates: Readonly<Record<string, number>>;
  /** `held` is what is left from the period before, and `units` what to hold. `expiry` is a grid date. */
  readonly instruments: readonly (Readonly<Record<'price' | 'delta' | 'held' | 'units', number>> & {
    readonly label: string;
    readonly strike?: number;
    readonly expiry?: number;
  })[];
  /** What lies outside its range on this date over `paths` training paths. */
  readonly unfamiliar: readonly ({ readonly name: string } & Readonly<
    Record<'value' | 'least' | 'most' | 'paths', number>
  >)[];
}

/** What was quoted on one day. Lists are by asset, and prices are in the real points of each. */
export interface MarketDay {
  readonly prices: readonly number[];
  /** Its forwards are flat between the `tenors`. */
  readonly curve?: DiscountCurve & { readonly tenors: readonly number[] };
  /** The 30-day implied volatility, as a decimal. */
  readonly volatilities?: readonly (number | undefined)[];
}

/** A real day on which a trained run is to trade. */
export interface TradingDay {
  /** As `YYYY-MM-DD`. */
  readonly date: string;
  /** One for each date of the run's grid up to today. The first stands for the run's spots. */
  readonly past: readonly MarketDay[];
  /** When today is a date of the grid, this is the last of `past` itself. */
  readonly today: MarketDay;
  /** The day of a date of the run's grid. */
  dateOf(step: number): string;
  /** For the liability's Greeks. */
  readonly sampling?: Sampling;
  /** The real money for 1 of the run's. */
  readonly money: number;
  /** The run's claim block with today's file, and what its plug-in has loaded from that. */
  readonly book?: { readonly claim: Block; readonly data: unknown };
  /** Gets the day's market and instruments before the liability is valued, and may throw. */
  check?(problem: Desk['problem']): void;
}

/** The real units to hold of each instrument. */
export interface Decision {
  readonly units: readonly number[];
  /** Those of the baseline that was asked for, or else the reason why it cannot serve. */
  readonly baseline: readonly number[] | string;
  readonly unfamiliar: Standing['unfamiliar'];
}

/** A trained run on a real day. Money, units and prices are the real ones. */
export interface Desk {
  /** The last trading date by today, from 0. */
  readonly period: number;
  /** The market and the instruments at today's prices. */
  readonly problem: Pick<Problem, 'market' | 'instruments'>;
  /** For each instrument, the contract that the policy trades. `expiry` is a day. */
  readonly contracts: readonly (ContractTerms & {
    readonly expiry?: string;
    readonly limits?: readonly [number, number];
  })[];
  /** Undefined in a market without a pricing measure. */
  readonly liability?: GreeksEstimate;
  /** The part of it that the policy does not know: changes in the book, and the time since its last trading date. */
  readonly unseen?: Greeks;
  /** The widest gap between today's zero rates and those of the policy's own market, as a decimal. */
  readonly curveGap?: { readonly tenor: number; readonly gap: number };
  /** `held` are the units of each instrument, and `baseline` the type of a policy to ask too. */
  decide(wealth: number, held: readonly number[], baseline: string): Decision;
  holdingsGreeks(holdings: Holdings): Greeks;
}

/** One run in progress. */
export interface Session extends Pick<Results['runs'][number], 'engine' | 'backend' | 'capital'> {
  readonly problem: Problem;
  /** Runs one of the spec's steps, or goes on from its checkpoint. It rejects with a message that is fit for the user. */
  runStep(key: string, from?: Checkpoint): Promise<StepResult>;
  /** Computes one of a step's shards alone, in the form that a checkpoint holds it in. */
  runShard?(key: string, index: number): Promise<string>;
  /** Takes up a stored policy and its capital. Throws an `InputError` when that is damaged or does not fit the run. */
  adopt(policy: StoredPolicy): void;
  /** Follows the policy along prices on grid dates 0, 1, ..., which start at the spot and end on a trading date. */
  replay(prices: Float64Array): Promise<Standing>;
  /** Puts the policy on a real day. Rejects with an `InputError` when the day lacks what the market needs. */
  openDesk?(day: TradingDay): Promise<Desk>;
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
