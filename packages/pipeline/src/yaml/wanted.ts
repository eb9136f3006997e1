import type { KeyPath } from '@longhedge/core';
import { isRecord } from '../base/text.js';
import type { Report } from './findings.js';
import type { Node } from './tree.js';

/** The schema of one item or entry of a value. */
export function innerSchema(schema: unknown, key: string | number): unknown {
  if (!isRecord(schema)) return undefined;
  const { items, properties, additionalProperties } = schema;
  if (typeof key === 'number') return Array.isArray(items) ? items[key] : items;
  return isRecord(properties) && Object.hasOwn(properties, key) ? properties[key] : additionalProperties;
}

/** Settles by the schema what YAML can only guess: `sheet: 2020` is a name, and `paths: 50.000` is not surely 50. */
export function asWanted(node: Node, schema: unknown, path: KeyPath, report: Report): Node {
  if (!isRecord(schema)) return node;
  const inner = (child: Node, key: string | number): Node =>
    asWanted(child, innerSchema(schema, key), [...path, key], report);
  if (node.kind === 'list') return { ...node, items: node.items.map(inner) };
  if (node.kind === 'map') {
    return { ...node, entries: new Map([...node.entries].map(([key, child]) => [key, inner(child, key)])) };
  }
  if (typeof node.value !== 'number' && typeof node.value !== 'boolean') return node;
  const text = node.text ?? String(node.value);
  if (schema.type === 'string') return { ...node, value: text };
  if (schema.type === 'integer' && /^[1-9]\d{0,2}\.\d{3}$/.test(text)) {
    const thousands = text.replace('.', '');
    report(
      node.place,
      path,
      `${text} may have a thousands mark; write a whole number without one, such as ${thousands}`,
    );
    return { ...node, value: Number(thousands) };
  }
  return node;
}
