import type { KeyPath } from '@longhedge/core';
import type { Place } from '../base/mistakes.js';
import { counted } from '../base/text.js';
import type { Report } from './findings.js';
import { overlay } from './overlay.js';
import { parseYaml } from './parse.js';
import {
  childOf,
  descend,
  emptyMap,
  formatKey,
  isNull,
  show,
  withEntry,
  withoutEntry,
  type MapNode,
  type Node,
} from './tree.js';

/** One `--set path=value`. Without a `value` it drops what stands at the path. */
export interface Assignment {
  readonly path: readonly string[];
  readonly value?: Node;
  readonly place: Place;
}

const NAME = String.raw`[^.[\]="\s]+`;
const BRACKET = String.raw`\[(?:\d+|"[^"]*")\]`;
const PATH = String.raw`${NAME}(?:\.${NAME}|${BRACKET})*`;
const WHOLE_PATH = new RegExp(`^${PATH}$`);
const ASSIGNMENT = new RegExp(String.raw`^\s*(${PATH})\s*=(.*)$`, 's');
const SEGMENT = new RegExp(`"[^"]*"|${NAME}`, 'g');

const segmentsOf = (path: string): string[] =>
  [...path.matchAll(SEGMENT)].map(([segment]) => segment.replaceAll('"', ''));

/** The value of `drop`, which stands at `key`: a path, or a list of them. */
export function parseDrops(node: Node, key: KeyPath, report: Report): Assignment[] {
  return (node.kind === 'list' ? node.items : [node]).flatMap((item) => {
    if (item.kind === 'scalar' && typeof item.value === 'string' && WHOLE_PATH.test(item.value)) {
      return [{ path: segmentsOf(item.value), place: item.place }];
    }
    report(item.place, key, `must be a path such as steps.evaluate, or a list of them, not ${show(item)}`);
    return [];
  });
}

export function parseAssignments(texts: readonly string[], report: Report): Assignment[] {
  return texts.flatMap((text) => {
    const place = { flag: `--set ${text}` };
    const [, target, written] = ASSIGNMENT.exec(text) ?? [];
    if (!written?.trim()) {
      report(place, [], 'expected path=value, such as steps.train.updates=200 or hedge.instruments[0].moneyness=1.1');
      return [];
    }
    const path = segmentsOf(target);
    const value = parseYaml(written.trim(), place, report, path);
    if (value && target === 'drop') return parseDrops(value, path, report);
    return value ? [{ path, value, place }] : [];
  });
}

/** `node` without what stands at `path`. Undefined when nothing does. */
export function drop<T extends Node>(node: T, [key, ...rest]: readonly string[]): T | undefined {
  const child = childOf(node, key);
  const kept = child && rest.length > 0 ? drop(child, rest) : undefined;
  if (!child || (rest.length > 0 && !kept)) return undefined;
  if (node.kind === 'list') return { ...node, items: node.items.toSpliced(Number(key), 1, ...(kept ? [kept] : [])) };
  return (kept ? withEntry(node as MapNode, key, kept) : withoutEntry(node as MapNode, key)) as T;
}

export function reportIdleDrop({ path, place }: Assignment, report: Report): void {
  report(place, path, 'there is no such key to drop');
}

/** A path that ends in a decimal, such as the tenor of `zeroRates.0.25`, with that as one key. */
function withDecimalKey(root: Node, path: readonly string[]): readonly string[] {
  const [start, decimal] = [path.slice(0, -2), path.slice(-2).join('.')];
  const { node, found } = descend(root, start);
  const isTable = found && node.kind === 'map' && [...node.entries.values()].every(({ kind }) => kind === 'scalar');
  return isTable && /^\d+\.\d+$/.test(decimal) ? [...start, decimal] : path;
}

/** `root` with one value set. Mappings on the way are created, and a value that is a mapping acts as an overlay. */
export function assign(root: MapNode, assignment: Assignment, report: Report): MapNode {
  const { value, place } = assignment;
  const path = withDecimalKey(root, assignment.path);
  if (!value) {
    const rest = drop(root, path);
    if (!rest) reportIdleDrop(assignment, report);
    return rest ?? root;
  }
  const visit = (node: Node | undefined, at: KeyPath): Node | undefined => {
    if (at.length === path.length) return overlay(node, value, at);
    const key = path[at.length];
    const index = /^\d+$/.test(key) ? Number(key) : undefined;
    let cause: string;
    if (node?.kind === 'list') {
      if (index !== undefined && index < node.items.length) {
        const item = visit(node.items[index], [...at, index]);
        return item && { ...node, items: node.items.with(index, item) };
      }
      cause = `this list has ${counted(node.items.length, 'item')}, counted from 0, and no item ${key}`;
    } else if (node?.kind === 'scalar' && !isNull(node)) {
      cause = `${show(node)} is a single value, and has no key ${key}`;
    } else if (!node && index !== undefined) {
      cause = `the pipeline does not write this list out, so set it whole: ${formatKey(at)}=[...]`;
    } else {
      const map = node?.kind === 'map' ? node : emptyMap({ place });
      const child = visit(map.entries.get(key), [...at, key]);
      return child && withEntry(map, key, child);
    }
    report(place, at, cause);
    return undefined;
  };
  const changed = visit(root, []);
  return changed?.kind === 'map' ? changed : root;
}
