import type { RunSpec } from '@longhedge/engine';
import { withoutData } from '../inputs/loader.js';
import { keyOf, type Runtime } from '../plan/keys.js';
import { isDigest, isListOf, isText } from '../store/records.js';
import type { Software } from '../plan/software.js';
import type { Task } from './task.js';
import { isRecord } from '../base/text.js';

const VERSION = 1;

/** A job's results are kept apart from it, so BullMQ need keep nothing of a job that has ended. */
export const JOB_OPTIONS = { removeOnComplete: true, removeOnFail: true } as const;

interface Named {
  readonly name: string;
  readonly digest: string;
}

interface JobStep {
  readonly name: string;
  readonly key: string;
  /** How the submitter names the step's tables, which the step's result repeats. */
  readonly stem?: string;
  readonly block: unknown;
}

/** One run as the queue carries it. It holds no code, and no path that a worker would look up. */
export interface Job {
  readonly version: typeof VERSION;
  /** The run's id, for the worker's log. */
  readonly run: string;
  readonly software: Software;
  /** The runtime, under the name that version 1 of the format gives it. */
  readonly means: Runtime;
  readonly checkpointEvery: number;
  readonly settings: Omit<RunSpec, 'data' | 'steps'>;
  /** A list, because an object would put names that look like integers first. */
  readonly steps: readonly JobStep[];
  /** Their bytes are in Redis, under their digests. */
  readonly files: readonly Named[];
  /** Present when the job is one shard of its only step. */
  readonly shard?: number;
}

export function jobOf({ id, spec, steps, files, software, runtime, checkpointEvery, shard }: Task): Job {
  const { seed, market, claim, hedge, policy, loss } = spec;
  return {
    version: VERSION,
    run: id,
    software,
    means: runtime,
    checkpointEvery,
    settings: withoutData({ seed, market, claim, hedge, policy, loss }),
    steps: steps.map(({ name, key, stem }, index) => ({
      name,
      key,
      stem,
      block: withoutData(spec.steps[index].block),
    })),
    files: files.map(({ name, digest }) => ({ name, digest })),
    shard,
  };
}

/** The same work has the same id, whoever submits it and however often. */
export const idOf = ({ steps, means, shard }: Job): string =>
  `run-${keyOf([steps.map(({ key }) => key), means])}${shard === undefined ? '' : `-${shard}`}`;

const isNamed = (value: unknown): value is Named => isRecord(value) && isText(value.name) && isDigest(value.digest);
const isStep = (value: unknown): value is JobStep => isRecord(value) && isText(value.name) && isDigest(value.key);

function isRuntime(value: unknown): boolean {
  if (!isRecord(value)) return false;
  const { engine, backend } = value;
  if (engine === 'tfjs') return backend === 'node' || backend === 'wasm';
  return (engine === 'native' || engine === 'wasm') && backend === undefined;
}

/** Why a job's data is malformed or too new for this worker, if it is. `planJob` checks its settings. */
export function faultOfJob(value: unknown): string | undefined {
  const { version, run, software, means, checkpointEvery, settings, steps, files, shard } = isRecord(value)
    ? value
    : ({} as Record<string, unknown>);
  if (Number.isInteger(version) && (version as number) > VERSION) {
    return `the job has version ${version}, and the worker reads version ${VERSION}; upgrade it`;
  }
  const valid =
    version === VERSION &&
    isText(run) &&
    isRecord(software) &&
    isRecord(software.packages) &&
    isListOf(software.plugins, isNamed) &&
    isRuntime(means) &&
    Number.isFinite(checkpointEvery) &&
    isRecord(settings) &&
    isListOf(steps, isStep) &&
    isListOf(files, isNamed) &&
    (shard === undefined || Number.isInteger(shard));
  return valid ? undefined : 'the job is malformed';
}
