import { InputError, type Network, type NetworkPolicy, type TrainRequest } from '@longhedge/core';
import type { StoredPolicy } from '../api.js';
import type { Run } from '../plugins/assemble.js';
import { weightCount } from './executor.js';
import { inputNames, selectFeatures } from './features.js';
import { networkOf } from './runner.js';

/** A stored network's weights, laid out for this run's inputs. */
export interface WarmStart {
  /** With a place for the capital at the end. */
  readonly parameters: Float32Array;
  /** The inputs that only this run has, which start with weights of 0, and those that only the stored network had. */
  readonly added: readonly string[];
  readonly dropped: readonly string[];
  readonly blocksUsed: number;
}

/** The policy that a training is asked to start from. A step of a user's may pass on a `from` that means something else. */
export const startOf = (request?: TrainRequest): StoredPolicy | undefined =>
  typeof request?.from === 'object' ? (request.from as StoredPolicy) : undefined;

type StoredNetwork = Extract<StoredPolicy, { kind: 'network' }>;

function demand(holds: unknown, cause: string): asserts holds {
  if (!holds) throw new InputError(cause, { key: ['from'] });
}

const shapesOf = (weights: readonly { readonly shape: readonly number[] }[]): string =>
  weights.map(({ shape }) => shape.join('×')).join(', ');

function isWhole({ features, weights, blocksUsed }: StoredNetwork): boolean {
  const isArray = ({ shape, values }: StoredNetwork['weights'][number]): boolean =>
    Array.isArray(shape) &&
    Array.isArray(values) &&
    values.length === shape.reduce((count, size) => count * size, 1) &&
    values.every(Number.isFinite);
  return (
    Array.isArray(features) &&
    features.every((feature) => typeof feature?.name === 'string') &&
    Array.isArray(weights) &&
    weights.every((each) => each && isArray(each)) &&
    Number.isSafeInteger(blocksUsed) &&
    blocksUsed >= 0
  );
}

/** The first matrix for the inputs `now`. Its last rows are those of the inputs, in every standard layer. */
function withInputs(
  network: Network,
  values: readonly number[],
  before: readonly string[],
  now: readonly string[],
): number[] {
  const [rows, columns = 1] = network.weights[0].shape;
  const recurrent = rows - now.length;
  const rowOf = (index: number): number[] =>
    index < 0
      ? new Array<number>(columns).fill(0)
      : values.slice((recurrent + index) * columns, (recurrent + index + 1) * columns);
  return [...values.slice(0, recurrent * columns), ...now.flatMap((name) => rowOf(before.indexOf(name)))];
}

/**
 * Fits a stored policy to the run's network, or throws an `InputError` keyed `from`. Only the weights carry over. They
 * act on standardised inputs and give a scaled correction, so they keep their sense once the run has set its own scales.
 */
export function warmStart(
  { spec, problem, policy: own }: Pick<Run, 'spec' | 'problem' | 'policy'>,
  stored: StoredPolicy,
  corrects: boolean,
): WarmStart {
  const policy = own as NetworkPolicy;
  const { type } = spec.policy;
  const storedType = JSON.stringify(stored?.policy?.type);
  demand(stored?.kind === 'network', `the stored policy ${storedType} is solved, and has no weights to start from`);
  demand(stored.policy?.type === type, `the stored policy is ${storedType}, and the run's is "${type}"`);
  demand(isWhole(stored), 'the stored policy is damaged: a part of the network is missing');
  demand(
    (stored.policy.features === 'paper') === (spec.policy.features === 'paper'),
    "only one of the stored policy and the run's has the paper's features; give both the same policy.features",
  );
  demand(
    (stored.correction !== undefined) === corrects,
    corrects
      ? "the stored network gives whole positions, and the run's corrects a baseline; set policy.baseline to none, or leave out from"
      : "the stored network corrects a baseline, and the run's has none; give it one, or leave out from",
  );
  const instruments = problem.instruments.length;
  const before = stored.features.map(({ name }) => name);
  const now = inputNames(selectFeatures(problem, policy, corrects), instruments);
  const [found, wanted] = [stored.weights, policy.network({ inputs: before.length, instruments }).weights].map(
    shapesOf,
  );
  demand(
    found === wanted,
    `the stored weights have the shapes ${found}, and the run needs ${wanted}; keep the network's units and the number of instruments`,
  );
  const network = networkOf(problem, policy);
  const values = stored.weights.map((each) => each.values);
  if (String(before) !== String(now)) {
    demand(
      network.layers,
      `the stored network sees ${before.join(', ')}, and the run offers ${now.join(', ')}; only a network of standard layers can change its inputs`,
    );
    values[0] = withInputs(network, values[0], before, now);
  }
  demand(
    network.weights.every((each, i) => values[i]?.length === weightCount(each)),
    "the stored weights do not fit the run's network",
  );
  return {
    parameters: Float32Array.from([...values.flat(), 0]),
    added: now.filter((name) => !before.includes(name)),
    dropped: before.filter((name) => !now.includes(name)),
    blocksUsed: stored.blocksUsed,
  };
}
