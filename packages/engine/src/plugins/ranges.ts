import { InputError, type Block } from '@longhedge/core';
import { closest } from 'fastest-levenshtein';
import type { Run } from './assemble.js';
import { findNumber, numberNames, withNumber } from './market-numbers.js';

/** The least and the most of some of the market's numbers, by their dotted names. */
export type Ranges = Readonly<Record<string, readonly [number, number]>>;

type Source = Pick<Run, 'spec' | 'catalogue'>;

/** The markets that take turns with the blocks of training paths. */
export const TURNS = 32;
/** Steps of irrational length spread any run of consecutive points evenly, so each batch covers the ranges.
 * There is one for each of the eight ranges that the schema allows. */
const STRIDES = [(Math.sqrt(5) - 1) / 2, ...[2, 3, 7, 13, 11, 19, 23].map((prime) => Math.sqrt(prime) % 1)];

/** For each market, its value of each name in the ranges. */
export function pointsAcross(ranges: Ranges = {}): [name: string, value: number][][] {
  const entries = Object.entries(ranges);
  // Each parameter takes the middles of equal parts of its range, in the order that its stride visits them.
  const shares = entries.map((_, axis) => {
    const points = Array.from({ length: TURNS }, (_, index) => (index * STRIDES[axis]) % 1);
    return points.map((point) => (points.filter((other) => other < point).length + 0.5) / TURNS);
  });
  return Array.from({ length: entries.length > 0 ? TURNS : 0 }, (_, index) =>
    entries.map(([name, [least, most]], axis) => [name, least + (most - least) * shares[axis][index]]),
  );
}

/** Markets spread over the ranges, which take turns with the blocks of paths. None when there are no ranges. */
export function marketsAcross({ spec: { market }, catalogue }: Source, ranges: Ranges = {}): Block[] {
  const paths = Object.keys(ranges).map((name) => findNumber(market, name, catalogue)?.path ?? [name]);
  return pointsAcross(ranges).map((point) =>
    point.reduce((block, [, value], axis) => withNumber(block, paths[axis], value, catalogue), market),
  );
}

/** Why a market has no number of this name, and what it has in its place. */
function adviceOn(name: string, market: Block, names: readonly string[]): string {
  const [outer, inner] = [names.find((each) => name.startsWith(`${each}.`)), `${name}.`];
  if (outer) return `the ${outer} of this ${market.type} is one number; give a range of ${outer}`;
  const within = names.filter((each) => each.startsWith(inner));
  if (within.length > 0) return `this is not one number; give a range of one within it, such as ${within.at(-1)}`;
  const ending = names.findLast((each) => each.endsWith(`.${name}`));
  const meant = names.length > 0 ? `; did you mean ${ending ?? closest(name, names)}?` : '';
  return `${market.type} has no number of this name${meant}`;
}

/** Throws, with keys that start at the ranges, unless each lies within what the market's schema allows. */
export function checkRanges({ spec: { market }, catalogue }: Source, ranges: Ranges): void {
  for (const [name, [least, most]] of Object.entries(ranges)) {
    const refuse = (message: string): never => {
      throw new InputError(message, { key: name });
    };
    const { schema } =
      findNumber(market, name, catalogue) ?? refuse(adviceOn(name, market, numberNames(market, catalogue)));
    if (least > most) refuse('must be [least, most], in that order');
    const {
      minimum = -Infinity,
      maximum = Infinity,
      exclusiveMinimum = -Infinity,
      exclusiveMaximum = Infinity,
    } = schema as Partial<Record<string, number>>;
    if (least < minimum || least <= exclusiveMinimum) refuse(`${least} is too low for the ${name} of ${market.type}`);
    if (most > maximum || most >= exclusiveMaximum) refuse(`${most} is too high for the ${name} of ${market.type}`);
  }
}
