import { canonicalJson, type RunResult } from '@longhedge/core';
import { trainingSteps, type Catalogue, type RunSpec } from '@longhedge/engine';
import { digestOf } from '../inputs/files.js';
import { FileNames, labelSlug } from '../base/file-names.js';
import type { Installation } from './software.js';

/** What computes a run's networks: the engine and, for `tfjs`, its back end. */
export type Runtime = Pick<RunResult, 'engine' | 'backend'>;

export interface KeyedStep {
  /** As the pipeline has it. */
  readonly name: string;
  /** The digest of all that the step's result depends on. */
  readonly key: string;
  /** How the names of its tables' files begin. */
  readonly stem: string;
  /** The same without signs and symbols, under which a stored run may hold them. */
  readonly plainStem: string;
  readonly trains: boolean;
}

/** The digest of plain data, whatever the order of its keys. */
export const keyOf = (value: unknown): string => digestOf(canonicalJson(value));

/** A run without its data, for which the `$data` of its blocks stand. */
export const blocksOf = (spec: RunSpec): RunSpec => ({ ...spec, data: undefined });

function hasNetwork({ policy, data }: RunSpec, catalogue: Catalogue): boolean {
  const { type, $data, ...parameters } = policy;
  return catalogue.find('policy', type)?.create(parameters as never, { data: data?.[$data as string] }).kind !== 'rule';
}

/** Keys each step by the run's blocks, its own, the code that they name, and the trainings before it. */
export function keySteps(
  spec: RunSpec,
  runtime: Runtime,
  catalogue: Catalogue,
  installation: Pick<Installation, 'softwareFor'>,
): KeyedStep[] {
  const { steps, ...run } = blocksOf(spec);
  const trainings = new Set(trainingSteps(spec, catalogue));
  // An engine only runs networks.
  const engine = hasNetwork(spec, catalogue) ? [runtime.engine, runtime.backend] : [];
  const [stems, plainStems] = [new FileNames(), new FileNames()];
  let after: string | undefined;
  return steps.map(({ key: name, block }) => {
    const { packages, plugins } = installation.softwareFor([run, block]);
    const [stem, plainStem] = [stems.claimAsIs(labelSlug(name)), plainStems.claim(name)];
    const code = { packages, plugins: plugins.map(({ digest }) => digest).sort(), engine };
    const key = keyOf({ run, name, stem: plainStem, block, code, after });
    if (trainings.has(name)) after = key;
    return { name, key, stem, plainStem, trains: trainings.has(name) };
  });
}
