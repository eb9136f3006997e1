import type { Block, PropertySchema } from '@longhedge/core';
import type { Catalogue } from '../api.js';

type Keywords = Readonly<Record<string, unknown>>;

/** A part of a market block that is given, or that its schema would admit. */
interface Part {
  readonly schema: Keywords;
  readonly value: unknown;
}

/** A number within a market block. `path` holds the keys that lead to it. */
export interface MarketNumber extends Part {
  readonly path: readonly string[];
}

const isMapping = (value: unknown): value is Keywords =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const admitsNumber = ({ type }: Keywords): boolean => [type].flat().includes('number');

/** The parts under `part` that have a name: a block's parameters, or the keys of a mapping and of its schema. */
function partsOf({ schema, value }: Part, catalogue: Catalogue): Map<string, Part> {
  const own = isMapping(value) ? value : {};
  const rule = schema.block as PropertySchema['block'];
  const withValues = (schemas: [string, unknown][]): Map<string, Part> =>
    new Map(schemas.map(([name, each]) => [name, { schema: each as Keywords, value: own[name] }]));
  if (rule?.each) return withValues(Object.keys(own).map((name) => [name, { block: { ...rule, each: false } }]));
  if (rule) {
    const properties = { ...catalogue.find(rule.kind, String(own.type))?.schema.properties, ...rule.extra };
    return withValues(Object.entries(properties).filter(([name]) => !rule.supplied?.includes(name)));
  }
  const { properties, additionalProperties: free } = schema;
  const given = isMapping(free) ? Object.keys(own).map((name): [string, unknown] => [name, free]) : [];
  return withValues([...given, ...(isMapping(value) && isMapping(properties) ? Object.entries(properties) : [])]);
}

const whole = (market: Block): Part => ({ schema: { block: { kind: 'market' } }, value: market });

/** The dotted names of the numbers that a market has, or that its schemas name. */
export function numberNames(market: Block, catalogue: Catalogue): string[] {
  const under = (part: Part): string[] =>
    [...partsOf(part, catalogue)].flatMap(([key, each]) =>
      admitsNumber(each.schema) && !isMapping(each.value) ? key : under(each).map((name) => `${key}.${name}`),
    );
  return under(whole(market));
}

/** The number of a dotted name, such as `assets.stocks.volatility`. A key may hold dots itself, as the tenor 0.25 does. */
export function findNumber(market: Block, name: string, catalogue: Catalogue): MarketNumber | undefined {
  const find = (part: Part, rest: string, path: readonly string[]): MarketNumber | undefined => {
    const parts = partsOf(part, catalogue);
    const free = part.schema.additionalProperties;
    // A mapping that takes any keys may gain one, such as a correlation that was left at 0.
    if (isMapping(free)) {
      const key = admitsNumber(free) ? rest : rest.split('.')[0];
      if (!parts.has(key)) parts.set(key, { schema: free, value: undefined });
    }
    for (const [key, each] of parts) {
      if (key === rest && admitsNumber(each.schema) && !isMapping(each.value)) return { ...each, path: [...path, key] };
      const found = rest.startsWith(`${key}.`) && find(each, rest.slice(key.length + 1), [...path, key]);
      if (found) return found;
    }
    return undefined;
  };
  return find(whole(market), name, []);
}

/** `market` with another number at `path`. A block within it follows in the parameters that it had inherited. */
export function withNumber(market: Block, path: readonly string[], number: number, catalogue: Catalogue): Block {
  const set = (part: Part | undefined, [key, ...rest]: readonly string[]): Keywords => {
    const own = isMapping(part?.value) ? part.value : {};
    const parts = part ? partsOf(part, catalogue) : new Map<string, Part>();
    if (rest.length > 0) return { ...own, [key]: set(parts.get(key), rest) };
    const followers = [...parts].flatMap(([name, { schema, value: inner }]) => {
      if (!isMapping(inner)) return [];
      const inherited = Object.entries((schema.block as PropertySchema['block'])?.inherits ?? {})
        .filter(([to, from]) => from === key && inner[to] === own[key])
        .map(([to]) => [to, number]);
      return [[name, { ...inner, ...Object.fromEntries(inherited) }]];
    });
    return { ...own, ...Object.fromEntries(followers), [key]: number };
  };
  return set(whole(market), path) as Block;
}
