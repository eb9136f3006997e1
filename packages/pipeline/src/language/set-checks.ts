import type { KeyPath } from '@longhedge/core';
import type { Assignment } from '../yaml/assignments.js';
import type { Report } from '../yaml/findings.js';
import type { Combination } from './matrix.js';
import { nearest } from '../yaml/suggest.js';
import { childOf, childrenOf, formatKey, type MapNode, type Node } from '../yaml/tree.js';

/** The single values at and under a path, as text, by their keys. */
export type Values = ReadonlyMap<string, string>;

/** What one `--set` did to one run. */
export interface Change {
  readonly before: Values;
  readonly after: Values;
}

export function valuesAt(root: Node, path: readonly string[]): Values {
  const values = new Map<string, string>();
  const visit = (node: Node | undefined, key: KeyPath): void => {
    if (node?.kind === 'scalar') values.set(formatKey(key), String(node.value));
    else if (node) for (const [name, child] of childrenOf(node)) visit(child, [...key, name]);
  };
  visit(path.reduce<Node | undefined>(childOf, root), path);
  return values;
}

/** A key at which two runs differed before a change, and agree after it. */
function erasedKey(a: Change, b: Change): string | undefined {
  return [...a.before.keys(), ...b.before.keys()].find(
    (key) => a.before.get(key) !== b.before.get(key) && a.after.get(key) === b.after.get(key),
  );
}

/** Warns of each axis whose variants an assignment makes agree. `changes` has an entry for each combination. */
export function warnOfLevelledAxes(
  { path, value, place }: Assignment,
  changes: readonly Change[],
  combinations: readonly Combination[],
  warn: Report,
): void {
  for (const [position, { axis }] of (combinations.at(0)?.variants ?? []).entries()) {
    // Each run is set against the first one that differs from it on this axis alone.
    const firsts = new Map<string, Change>();
    for (const [index, { variants }] of combinations.entries()) {
      const others = JSON.stringify(variants.toSpliced(position, 1).map(({ label }) => label));
      const first = firsts.get(others) ?? changes[index];
      firsts.set(others, first);
      const key = erasedKey(first, changes[index]);
      if (key === undefined) continue;
      const inVariant = formatKey(['matrix', axis, variants[position].label, ...path]);
      const advice = value ? `; to change one variant, set a key such as ${inVariant}` : '';
      warn(place, [], `the axis "${axis}" varies ${key}, and this makes it the same in all its variants${advice}`);
      break;
    }
  }
}

/** Labels that differ in these, such as `0.01` and `0.02` or `-1bp` and `+1bp`, are no misspellings of each other. */
const numbersOf = (label: string): string => String(label.match(/(?<!\p{L})[+-]?\.?\d+|\d+/gu));

/**
 * Checks an assignment that would add an axis or a variant to the matrix of `root`. A key under what is nearly the name
 * of another is a mistake, and then this gives false.
 */
export function checkMatrixNames(root: MapNode, assignment: Assignment, report: Report, warn: Report): boolean {
  const { path, value, place } = assignment;
  let node = path[0] === 'matrix' && value ? childOf(root, 'matrix') : undefined;
  for (const [index, name] of path.slice(1, 3).entries()) {
    if (node?.kind !== 'map') break;
    const names = [...node.entries.keys()];
    node = childOf(node, name);
    if (node) continue;
    const [what, key] = [index === 0 ? 'axis' : 'variant', path.slice(0, index + 2)];
    const [meant, isWhole] = [nearest(name, names), path.length === key.length];
    if (meant !== undefined && !isWhole && numbersOf(meant) === numbersOf(name)) {
      const advice = `did you mean "${meant}"? To add one, set it whole: ${formatKey(key)}={...}`;
      report(place, key, `there is no such ${what}; ${advice}`);
      return false;
    }
    if (meant !== undefined) warn(place, key, `this adds a new ${what}; the nearest name is "${meant}"`);
    else if (!isWhole && index > 0) warn(place, key, `this adds a new variant, beside ${names.join(', ')}`);
  }
  return true;
}
