import type { KeyPath } from '@longhedge/core';
import { childOf, isNull, toValue, type MapNode, type Node } from './tree.js';

function namesAnotherType(base: MapNode, over: MapNode, implied: unknown): boolean {
  const [old, fresh] = [childOf(base, 'type'), childOf(over, 'type')];
  const oldType = old ? toValue(old) : implied;
  return fresh?.kind === 'scalar' && oldType !== undefined && fresh.value !== oldType;
}

/**
 * `over` laid on `base`, both of which stand at `path` in a pipeline. Mappings merge, with new keys last. A block that
 * names another `type` replaces the one beneath it, and so does a list or a single value.
 */
export function overlay(base: Node | undefined, over: Node, path: KeyPath): Node {
  const isStep = path.length === 2 && path[0] === 'steps';
  if (base && isStep && isNull(over)) return base;
  if (base?.kind !== 'map' || over.kind !== 'map') return over;
  if (namesAnotherType(base, over, isStep ? path[1] : undefined)) return over;
  const entries = new Map(base.entries);
  for (const [key, node] of over.entries) entries.set(key, overlay(entries.get(key), node, [...path, key]));
  return { ...base, entries };
}
