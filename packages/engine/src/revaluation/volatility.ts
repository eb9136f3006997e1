import type { Block } from '@longhedge/core';
import type { Catalogue } from '../api.js';

/** One number of a market's block that is a volatility, or the square of one. */
export interface Volatility {
  /** The keys that lead to it. */
  readonly path: readonly string[];
  /** The name of the asset whose block holds it, in a market that has such blocks. */
  readonly asset?: string;
  readonly isSquared: boolean;
  /** As a volatility. */
  readonly level: number;
}

/** Those of a market and of the markets within it. */
export function volatilitiesOf(block: Block, catalogue: Catalogue): Volatility[] {
  const plugin = catalogue.find('market', block.type);
  const own = Object.entries(plugin?.volatilities ?? { volatility: 'volatility' }).flatMap(([name, scale]) => {
    const [value, isSquared] = [block[name], scale === 'variance'];
    const numbers = Array.isArray(value) ? value.map((each, i) => [each, name, String(i)]) : [[value, name]];
    return numbers.flatMap(([each, ...path]) =>
      typeof each === 'number' ? { path, isSquared, level: isSquared ? Math.sqrt(each) : each } : [],
    );
  });
  const under = (inner: unknown, keys: string[], asset?: string): Volatility[] =>
    volatilitiesOf(inner as Block, catalogue).map((each) => ({
      ...each,
      path: [...keys, ...each.path],
      asset: asset ?? each.asset,
    }));
  const within = Object.entries(plugin?.schema.properties ?? {}).flatMap(([name, { block: rule }]) => {
    const value = block[name];
    if (rule?.kind !== 'market' || !value) return [];
    if (!rule.each) return under(value, [name]);
    return Object.entries(value).flatMap(([asset, inner]) => under(inner, [name, asset], asset));
  });
  return [...own, ...within];
}

function withValue(within: unknown, [key, ...rest]: readonly string[], value: number): unknown {
  if (key === undefined) return value;
  const changed = withValue((within as Record<string, unknown>)[key], rest, value);
  return Array.isArray(within) ? within.with(Number(key), changed) : { ...(within as object), [key]: changed };
}

/** A move down leaves at least this share of a volatility, since some models take none of 0. */
const LEAST_SHARE = 0.1;

/** The market with each of these volatilities raised by its `change`. */
export function withVolatilities(
  block: Block,
  volatilities: readonly Volatility[],
  change: (volatility: Volatility) => number,
): Block {
  return volatilities.reduce((moved, each) => {
    const level = Math.max(each.level + change(each), LEAST_SHARE * each.level);
    return level === each.level ? moved : (withValue(moved, each.path, each.isSquared ? level ** 2 : level) as Block);
  }, block);
}
