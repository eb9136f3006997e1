import { canonicalJson, type Outcome, type PlacedRun, type RunResult } from '@longhedge/core';
import { groupBy, valueAt } from '@longhedge/core/presentation';

/** Capitals this close, as a share of either, are one amount worked out twice. */
const CAPITAL_TOLERANCE = 1e-6;

export function sameCapital({ capital: a }: RunResult, { capital: b }: RunResult): boolean {
  return a !== undefined && b !== undefined && Math.abs(a - b) <= CAPITAL_TOLERANCE * Math.abs(a);
}

/** Splits runs into those that start from one capital. */
export function splitByCapital<Item extends PlacedRun>(runs: readonly Item[]): Item[][] {
  return groupBy(runs, (item) => runs.find(({ run }) => sameCapital(run, item.run)) ?? item);
}

type Sampled = Outcome<{ readonly paths: number }>;

const blocksOf = ({ run: { settings }, step }: Sampled, name: string): unknown[] => [
  settings[name],
  valueAt(settings, 'steps', step, name),
];

/** What runs must share, beside their capital, to be ranked. */
const CONDITIONS: Readonly<Record<string, (outcome: Sampled) => unknown>> = {
  market: (outcome) => [...blocksOf(outcome, 'market'), blocksOf(outcome, 'riskPremium').includes(false)],
  claim: (outcome) => blocksOf(outcome, 'claim'),
  'the number of paths': ({ result }) => result.paths,
};

/**
 * The sets of two or more runs that may be ranked in one step: they owe the same claim, are scored in the same market on
 * as many paths, and start from the same capital. More capital lowers every loss, whatever the hedge.
 */
export function comparableSets<Item extends Sampled>(outcomes: readonly Item[]): Item[][] {
  return groupBy(outcomes, (item) => canonicalJson(Object.values(CONDITIONS).map((of) => of(item))))
    .flatMap(splitByCapital)
    .filter((set) => set.length > 1);
}

/** The names of whatever keeps these runs from being one such set. */
export function obstacles(outcomes: readonly Sampled[]): string[] {
  const differing = Object.entries(CONDITIONS).filter(
    ([, of]) => groupBy(outcomes, (item) => canonicalJson([of(item)])).length > 1,
  );
  return [...differing.map(([name]) => name), ...(splitByCapital(outcomes).length > 1 ? ['capital'] : [])];
}
