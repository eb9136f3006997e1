import { InputError, type NetworkPolicy } from '@longhedge/core';
import type { StoredPolicy } from '../api.js';
import { weightCount, weightViews } from '../network/executor.js';
import { inputNames, selectFeatures } from '../network/features.js';
import { networkOf } from '../network/runner.js';
import { unitOf } from '../scenario/claims.js';
import type { Hedge } from '../network/follow.js';
import type { Run } from '../plugins/assemble.js';

export function storePolicy(
  { spec, problem, policy }: Run,
  { strategy, capital }: Hedge,
  blocksUsed: number,
): StoredPolicy {
  const common = { version: 1, policy: spec.policy, capital } as const;
  if (strategy.kind === 'rule') return { ...common, ...strategy };
  const weights = weightViews(networkOf(problem, policy as NetworkPolicy), strategy.parameters).map(
    // Nine digits name a float32 exactly.
    ({ spec: { name, shape }, values }) => ({ name, shape, values: Array.from(values, (v) => +v.toPrecision(9)) }),
  );
  const { scalings: features, capital: firstCapital, correction } = strategy.inputs;
  const corrects = correction && { correction, ...(strategy.kept && { kept: strategy.kept }) };
  return { ...common, kind: 'network', features, firstCapital, blocksUsed, ...corrects, weights };
}

function demand(holds: unknown, cause: string): asserts holds {
  if (!holds) throw new InputError(cause);
}

/** The reverse. What comes from a file may hold anything, so all of it is checked against the run. */
export function restorePolicy(
  { spec, catalogue, problem, policy }: Run,
  stored: StoredPolicy,
): Hedge & { blocksUsed: number } {
  demand(Number.isInteger(stored?.version), 'this is not a stored policy');
  demand(
    stored.version === 1,
    `it has version ${stored.version}, and this longhedge reads version 1; upgrade longhedge`,
  );
  const { type } = spec.policy;
  demand(stored.policy?.type === type && stored.kind === policy.kind, `it was not made for the run's policy, ${type}`);
  const { capital } = stored;
  demand(Number.isFinite(capital), 'it is damaged: its capital is not a number');
  if (stored.kind === 'rule') {
    demand(stored.solution?.data !== undefined, 'it is damaged: it has no solution');
    return { strategy: { kind: 'rule', solution: stored.solution }, capital, blocksUsed: 0 };
  }

  const { features, weights, firstCapital, blocksUsed, correction, kept } = stored;
  const whole = Array.isArray(features) && Array.isArray(weights) && Number.isFinite(firstCapital);
  demand(whole && Number.isSafeInteger(blocksUsed), 'it is damaged: a part of the network is missing');
  if (correction !== undefined) {
    const scales = [correction?.growth, correction?.surplusScale, correction?.outputScale];
    demand(
      scales.every(Number.isFinite) && correction.solution?.data !== undefined,
      'it is damaged: a part of its baseline is missing',
    );
    demand(
      catalogue.find('policy', correction.type),
      `it corrects the baseline ${correction.type}, which is not installed`,
    );
  }
  demand(
    kept === undefined || (correction && ['baseline', 'unhedged'].includes(kept)),
    'it is damaged: it keeps what it does not have',
  );
  const names = inputNames(
    selectFeatures(problem, policy as NetworkPolicy, correction !== undefined),
    problem.instruments.length,
  );
  const known = features.map((feature) => feature?.name).join(', ');
  demand(known === names.join(', '), `it sees ${known}, and the run offers ${names.join(', ')}`);
  const scaled = features.every(({ shift, scale }) => Number.isFinite(shift) && Number.isFinite(scale));
  demand(scaled, 'it is damaged: a feature has no scale');
  const specs = networkOf(problem, policy as NetworkPolicy).weights;
  const fits = specs.every(
    (own, i) => Array.isArray(weights[i]?.values) && weights[i].values.length === weightCount(own),
  );
  demand(fits && weights.length === specs.length, "its weights do not fit the run's network and instruments");
  const values = weights.flatMap((weight) => weight.values);
  demand(values.every(Number.isFinite), 'it is damaged: a weight is not a number');
  const parameters = Float32Array.from([...values, capital / unitOf(problem)]);
  const inputs = { scalings: features, capital: firstCapital, ...(correction && { correction }) };
  return { strategy: { kind: 'network', inputs, parameters, kept }, capital, blocksUsed };
}
