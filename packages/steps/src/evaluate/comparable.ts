import { canonicalJson, type Outcome, type RunResult } from '@longhedge/core';
import { groupBy, valueAt } from '@longhedge/core/presentation';

/** Capitals this close, as a share of either, are one amount worked out twice. */
const CAPITAL_TOLERANCE = 1e-6;

export function sameCapital({ capital: a }: RunResult, { capital: b }: RunResult): boolean {
  return a !== undefined && b !== undefined && Math.abs(a - b) <= CAPITAL_TOLERANCE * Math.abs(a);
}

/**
 * The sets of two or more runs that may be ranked in one step: they owe the same claim, are scored in the same market on
 * as many paths, and start from the same capital. More capital lowers every loss, whatever the hedge.
 */
export function comparableSets<Item extends Outcome<{ readonly paths: number }>>(outcomes: readonly Item[]): Item[][] {
  const test = ({ run: { settings }, step, result }: Item): string =>
    canonicalJson([
      settings.market,
      settings.claim,
      ...['market', 'claim'].map((name) => valueAt(settings, 'steps', step, name)),
      result.paths,
    ]);
  return groupBy(outcomes, test)
    .flatMap((peers) => groupBy(peers, (item) => peers.find(({ run }) => sameCapital(run, item.run)) ?? item))
    .filter((set) => set.length > 1);
}
