import type { StepResult } from '@longhedge/core';
import type { Checkpoint, Sample, StoredPolicy } from '@longhedge/engine';
import { digestOf } from '../inputs/files.js';
import type { KeyedStep } from '../plan/keys.js';
import { isRecord } from '../base/text.js';

interface Attempt {
  readonly key: string;
  /** The digest of the network that the step began with. A step of a plug-in may train one without saying so. */
  readonly startedFrom?: string;
}

export interface FinishedStep extends Attempt {
  readonly name: string;
  readonly result: StepResult;
  readonly warnings: readonly string[];
  /** Such as `errors`. A file's name is worked out by `tableFile`, and never taken from a record. */
  readonly tables: readonly string[];
  readonly sample?: Sample;
  /** The digest of the policy that it left. */
  readonly policy?: string;
}

export interface UnfinishedStep extends Attempt {
  readonly checkpoint: Checkpoint;
}

/** How far a run has come: steps by their keys, and policies by their digests. */
export interface RunState {
  readonly steps: Map<string, FinishedStep>;
  readonly policies: Map<string, StoredPolicy>;
  unfinished?: UnfinishedStep;
}

export const policyDigest = (policy: unknown): string => digestOf(JSON.stringify(policy));
export const tableFile = ({ stem }: KeyedStep, table: string): string => `${stem}.${table}.csv`;

/** The `startedFrom` of a step that follows `policy`. Only a network counts: solving a baseline is deterministic. */
export function startOf({ policies }: RunState, policy: string | undefined): string | undefined {
  return policy !== undefined && policies.get(policy)?.kind === 'network' ? policy : undefined;
}

/** The stored record of a step, provided that the step started from `policy`. */
export function recordOf(state: RunState, { key }: KeyedStep, policy: string | undefined): FinishedStep | undefined {
  const record = state.steps.get(key);
  return record?.startedFrom === startOf(state, policy) ? record : undefined;
}

/** For each step its stored record, where that is still valid. */
export function recordsOf(state: RunState, steps: readonly KeyedStep[]): (FinishedStep | undefined)[] {
  let policy: string | undefined;
  return steps.map((step) => {
    const record = recordOf(state, step, policy);
    policy = record?.policy ?? policy;
    return record;
  });
}

export const isDigest = (value: unknown): value is string => typeof value === 'string' && /^[\da-f]{64}$/.test(value);
export const isText = (value: unknown): value is string => typeof value === 'string';
export const isListOf = <T>(value: unknown, is: (item: unknown) => item is T): value is T[] =>
  Array.isArray(value) && value.every(is);

const isTableName = (value: unknown): value is string => isText(value) && /^[a-z]{1,20}(-\d{1,6})?$/.test(value);
const isFigures = (value: unknown): value is object => isRecord(value) && isRecord(value.var) && isRecord(value.cvar);

function isAttempt(value: unknown): value is Attempt & Readonly<Record<string, unknown>> {
  return isRecord(value) && isDigest(value.key) && (value.startedFrom === undefined || isDigest(value.startedFrom));
}

function isSample(value: unknown): boolean {
  if (!isRecord(value) || !isText(value.pathsKey) || !isFigures(value.figures)) return false;
  return isListOf(value.groups, isFigures) && isRecord(value.penalty) && Array.isArray(value.penalty.groups);
}

export function isFinishedStep(value: unknown): value is FinishedStep {
  if (!isAttempt(value)) return false;
  const { name, result, warnings, tables, sample, policy } = value;
  const whole = isText(name) && isRecord(result) && isText(result.type) && isListOf(warnings, isText);
  const extras = (sample === undefined || isSample(sample)) && (policy === undefined || isDigest(policy));
  return whole && extras && isListOf(tables, isTableName);
}

export function isUnfinishedStep(value: unknown): value is UnfinishedStep {
  return isAttempt(value) && isRecord(value.checkpoint) && Array.isArray(value.checkpoint.trainings);
}
