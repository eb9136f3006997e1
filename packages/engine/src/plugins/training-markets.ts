import { InputError, type Block } from '@longhedge/core';
import type { Run } from './assemble.js';
import { marketsAcross, TURNS, type Ranges } from './ranges.js';

/** The keys of a training that replace the run's market by several. */
export interface Spread {
  readonly ranges?: Ranges;
  /** Whole market blocks by name, each with its `weight`. */
  readonly markets?: Readonly<Record<string, Block>>;
}

export function withoutWeight(block: Block): Block {
  return Object.fromEntries(Object.entries(block).filter(([key]) => key !== 'weight')) as Block;
}

/** The name of the market of each turn. Each turn goes to the market that is furthest behind its share. */
export function dealTurns(markets: NonNullable<Spread['markets']>): string[] {
  const shares = Object.entries(markets).map(([name, { weight = 1 }]) => ({ name, weight: Number(weight), owed: 0 }));
  const total = shares.reduce((sum, { weight }) => sum + weight, 0);
  const turns = Array.from({ length: TURNS }, () => {
    for (const share of shares) share.owed += share.weight / total;
    const next = shares.reduce((a, b) => (b.owed > a.owed ? b : a));
    next.owed -= 1;
    return next.name;
  });
  const idle = shares.find(({ name }) => !turns.includes(name));
  if (!idle) return turns;
  const cause = `the paths are shared out in ${TURNS} parts, and this weight gets none`;
  throw new InputError(`${cause}; give it at least 1/${TURNS} of the sum`, { key: [idle.name, 'weight'] });
}

export const marketCount = ({ ranges = {}, markets }: Spread): number =>
  markets || Object.keys(ranges).length > 0 ? TURNS : 0;

/** The markets that take turns with the blocks of training paths. None when the run's own has them all. */
export function trainingMarkets(run: Pick<Run, 'spec' | 'catalogue'>, { ranges, markets }: Spread): Block[] {
  return markets ? dealTurns(markets).map((name) => withoutWeight(markets[name])) : marketsAcross(run, ranges);
}
