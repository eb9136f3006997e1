import type { KeyPath } from '@longhedge/core';
import type { Report } from '../yaml/findings.js';
import type { MapNode, Node } from '../yaml/tree.js';

/** The runner and the engine put these into blocks. */
const RESERVED = ['$data', '$weight'];

/** Reports and leaves out the reserved keys at any depth, since a schema may admit keys of any name. */
export function withoutReserved(run: MapNode, report: Report): MapNode {
  const visit = (node: Node, path: KeyPath): Node => {
    if (node.kind === 'scalar') return node;
    if (node.kind === 'list') return { ...node, items: node.items.map((item, index) => visit(item, [...path, index])) };
    const entries = new Map<string, Node>();
    for (const [key, child] of node.entries) {
      if (RESERVED.includes(key))
        report(child.keyPlace ?? child.place, [...path, key], 'this key is reserved; remove it');
      else entries.set(key, visit(child, [...path, key]));
    }
    return { ...node, entries };
  };
  return visit(run, []) as MapNode;
}
