import { InputError, type Block, type Schema } from '@longhedge/core';
import { closest } from 'fastest-levenshtein';
import type { Run } from './assemble.js';

/** The least and the most of some of the market's parameters. */
export type Ranges = Readonly<Record<string, readonly [number, number]>>;

const MARKETS = 32;
/** Steps of irrational length spread any run of consecutive points evenly, so each batch covers the ranges.
 * There is one for each of the eight ranges that the schema allows. */
const STRIDES = [(Math.sqrt(5) - 1) / 2, ...[2, 3, 7, 13, 11, 19, 23].map((prime) => Math.sqrt(prime) % 1)];

/** `market` with other values. A market within it follows in the parameters that it had inherited. */
function withValues(market: Block, { properties }: Schema, values: Readonly<Record<string, number>>): Block {
  const changed: Record<string, unknown> = { ...values };
  for (const [name, { block }] of Object.entries(properties)) {
    const inner = market[name] as Block | undefined;
    const followers = Object.entries(block?.inherits ?? {}).filter(
      ([own, source]) => source in values && inner?.[own] === market[source],
    );
    if (inner && followers.length > 0) {
      changed[name] = { ...inner, ...Object.fromEntries(followers.map(([own, source]) => [own, values[source]])) };
    }
  }
  return { ...market, ...changed };
}

export const marketCount = (ranges: Ranges = {}): number => (Object.keys(ranges).length > 0 ? MARKETS : 0);

/** Markets spread over the ranges, which take turns with the blocks of paths. None when there are no ranges. */
export function marketsAcross(
  { spec: { market }, catalogue }: Pick<Run, 'spec' | 'catalogue'>,
  ranges: Ranges = {},
): Block[] {
  const schema = catalogue.find('market', market.type)?.schema ?? { properties: {} };
  const entries = Object.entries(ranges);
  // Each parameter takes the middles of equal parts of its range, in the order that its stride visits them.
  const shares = entries.map((_, axis) => {
    const points = Array.from({ length: MARKETS }, (_, index) => (index * STRIDES[axis]) % 1);
    return points.map((point) => (points.filter((other) => other < point).length + 0.5) / MARKETS);
  });
  return Array.from({ length: marketCount(ranges) }, (_, index) => {
    const values = entries.map(([name, [least, most]], axis) => [name, least + (most - least) * shares[axis][index]]);
    return withValues(market, schema, Object.fromEntries(values));
  });
}

/** Throws, with keys that start at the ranges, unless each lies within what the market's schema allows. */
export function checkRanges(ranges: Ranges, type: string, { properties }: Schema): void {
  const names = Object.keys(properties).filter((name) => properties[name].type === 'number');
  for (const [name, [least, most]] of Object.entries(ranges)) {
    const refuse = (message: string): never => {
      throw new InputError(message, { key: name });
    };
    if (!names.includes(name)) {
      refuse(`${type} has no number of this name${names.length > 0 ? `; did you mean ${closest(name, names)}?` : ''}`);
    }
    if (least > most) refuse('must be [least, most], in that order');
    const bounds = properties[name] as Partial<Record<string, number>>;
    const {
      minimum = -Infinity,
      maximum = Infinity,
      exclusiveMinimum = -Infinity,
      exclusiveMaximum = Infinity,
    } = bounds;
    if (least < minimum || least <= exclusiveMinimum) refuse(`${least} is too low for the ${name} of ${type}`);
    if (most > maximum || most >= exclusiveMaximum) refuse(`${most} is too high for the ${name} of ${type}`);
  }
}
