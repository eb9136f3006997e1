import { createHash } from 'node:crypto';
import { InputError } from '@longhedge/core';
import type { Scenarios } from '@longhedge/data';

/** The scenarios of each set, by their place in the file. */
export type Sets = Readonly<Record<'train' | 'validate' | 'test', Int32Array>>;

/** Below these sizes a network learns its paths by heart, stops on noise, or is scored on a handful of tail paths. */
const ENOUGH = { train: 3000, validate: 500, test: 1000 } as const;
const NAMES = { train: 'training', validate: 'validation', test: 'test' } as const;
const PURPOSES = ['train', 'validate', 'test'] as const;

/** Equal scenarios form a group. Ordering the groups by a digest of their values undoes any sorting of the file. */
function shuffledGroups({ count, steps, growth }: Scenarios): number[][] {
  const groups = new Map<string, number[]>();
  for (let scenario = 0; scenario < count; scenario++) {
    const values = Float32Array.from(growth.subarray(scenario * (steps + 1), (scenario + 1) * (steps + 1)));
    const digest = createHash('sha256').update(values).digest('hex');
    const group = groups.get(digest) ?? [];
    groups.set(digest, group);
    group.push(scenario);
  }
  return [...groups].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, group]) => group);
}

/** Cuts scenarios into sets that share none, in the proportions `shares`. Only their values decide which go where. */
export function splitScenarios(
  file: string,
  scenarios: Scenarios,
  shares: readonly number[],
): { sets: Sets; summary: string; warnings: string[] } {
  if (!(shares[2] > 0)) throw new InputError('the share of the test set must be above 0', { key: ['split', 2] });
  const groups = shuffledGroups(scenarios);
  const total = shares[0] + shares[1] + shares[2];
  const cuts = [0, shares[0], shares[0] + shares[1], total].map((share) => Math.round((groups.length * share) / total));
  const [train, validate, test] = PURPOSES.map((purpose, i) => {
    const least = purpose === 'test' ? 2 : 1;
    if (shares[i] === 0 || cuts[i + 1] - cuts[i] >= least)
      return Int32Array.from(groups.slice(cuts[i], cuts[i + 1]).flat());
    throw new InputError(
      `${file} has ${groups.length} different scenarios, too few for a ${NAMES[purpose]} set; generate more, or change split`,
      { key: 'split' },
    );
  });
  const sets = { train, validate, test };
  const warnings: string[] = [];
  const few = PURPOSES.filter((purpose) => sets[purpose].length > 0 && sets[purpose].length < ENOUGH[purpose]);
  if (few.length > 0) {
    const sizes = few.map((purpose) => `${sets[purpose].length} for ${NAMES[purpose]} (${ENOUGH[purpose]} advised)`);
    warnings.push(`${file} has too few scenarios for a reliable hedge and its tail figures: ${sizes.join(', ')}`);
  }
  const repeats = scenarios.count - groups.length;
  if (repeats > 0) {
    warnings.push(
      `${file}: ${repeats} scenarios repeat others; copies share a set, and make standard errors too small`,
    );
  }
  const summary = `${file}: ${train.length} scenarios for training, ${validate.length} for validation and ${test.length} for tests`;
  return { sets, summary, warnings };
}
