import type { KeyPath } from '@longhedge/core';
import type { Place } from '../mistakes.js';
import { counted } from '../text.js';
import type { Report } from './findings.js';
import { overlay } from './overlay.js';
import { parseYaml } from './parse.js';
import { emptyMap, formatKey, isNull, show, withEntry, type MapNode, type Node } from './tree.js';

/** One `--set path=value`. */
export interface Assignment {
  readonly path: readonly string[];
  readonly value: Node;
  readonly place: Place;
}

const NAME = String.raw`[^.[\]="\s]+`;
const BRACKET = String.raw`\[(?:\d+|"[^"]*")\]`;
const ASSIGNMENT = new RegExp(String.raw`^\s*(${NAME}(?:\.${NAME}|${BRACKET})*)\s*=(.*)$`, 's');
const SEGMENT = new RegExp(`"[^"]*"|${NAME}`, 'g');

export function parseAssignments(texts: readonly string[], report: Report): Assignment[] {
  return texts.flatMap((text) => {
    const place = { flag: `--set ${text}` };
    const [, target, written] = ASSIGNMENT.exec(text) ?? [];
    if (!written?.trim()) {
      report(place, [], 'expected path=value, such as steps.train.updates=200 or hedge.instruments[0].moneyness=1.1');
      return [];
    }
    const path = [...target.matchAll(SEGMENT)].map(([segment]) => segment.replaceAll('"', ''));
    const value = parseYaml(written.trim(), place, report, path);
    return value ? [{ path, value, place }] : [];
  });
}

/** `root` with one value set. Mappings on the way are created, and a value that is a mapping acts as an overlay. */
export function assign(root: MapNode, { path, value, place }: Assignment, report: Report): MapNode {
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
