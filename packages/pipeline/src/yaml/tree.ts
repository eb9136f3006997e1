import type { KeyPath } from '@longhedge/core';
import type { Place } from '../base/mistakes.js';
import { counted } from '../base/text.js';

interface Located {
  /** No two written values share this object, so it also tells which value a node came from. */
  readonly place: Place;
  /** Where the key that holds this value was written. */
  readonly keyPlace?: Place;
}

export interface ScalarNode extends Located {
  readonly kind: 'scalar';
  readonly value: unknown;
  /** The value as it was written. */
  readonly text?: string;
}

export interface ListNode extends Located {
  readonly kind: 'list';
  readonly items: readonly Node[];
  /** Two of its items that were written like one number with a decimal comma, such as `0,95`. */
  readonly joined?: string;
}

export interface MapNode extends Located {
  readonly kind: 'map';
  /** A `Map` keeps the written order of keys that look like integers, and gives `__proto__` no meaning. */
  readonly entries: ReadonlyMap<string, Node>;
}

/** A value that remembers where it was written, through every merge. */
export type Node = ScalarNode | ListNode | MapNode;

export const MOST_DEPTH = 32;
/** Aliases may repeat a value many times over, so values are counted as if each alias were written out. */
export const MOST_VALUES = 200_000;

const measures = new WeakMap<object, Measure>();

interface Measure {
  /** A long text or key counts once more for every 100 characters. */
  readonly values: number;
  readonly depth: number;
}

/** The size of a value. What it holds many times over is gone through once. */
export function measure(node: Node): Measure {
  const extra = (text: unknown): number => (typeof text === 'string' ? Math.floor(text.length / 100) : 0);
  if (node.kind === 'scalar') return { values: 1 + extra(node.text ?? node.value), depth: 0 };
  const content = node.kind === 'map' ? node.entries : node.items;
  const known = measures.get(content);
  if (known) return known;
  const whole = { values: 1, depth: 0 };
  for (const [key, child] of childrenOf(node)) {
    const { values, depth } = measure(child);
    whole.values += values + extra(key);
    whole.depth = Math.max(whole.depth, depth + 1);
  }
  measures.set(content, whole);
  return whole;
}

export function emptyMap({ place, keyPlace }: Located): MapNode {
  return { kind: 'map', entries: new Map(), place, keyPlace };
}

export function isNull(node: Node): boolean {
  return node.kind === 'scalar' && node.value === null;
}

export function withEntry(map: MapNode, key: string, value: Node): MapNode {
  return { ...map, entries: new Map(map.entries).set(key, value) };
}

export function withoutEntry(map: MapNode, key: string): MapNode {
  const entries = new Map(map.entries);
  entries.delete(key);
  return { ...map, entries };
}

export function childOf(node: Node | undefined, key: string | number): Node | undefined {
  if (node?.kind === 'map') return node.entries.get(String(key));
  return node?.kind === 'list' ? node.items[Number(key)] : undefined;
}

export function childrenOf(node: Node): (readonly [string | number, Node])[] {
  if (node.kind === 'scalar') return [];
  return node.kind === 'map' ? [...node.entries] : [...node.items.entries()];
}

/** The node at `path`, or the last one on the way there. */
export function descend(root: Node, path: KeyPath): { node: Node; found: boolean } {
  let node = root;
  for (const key of path) {
    const child = childOf(node, key);
    if (!child) return { node, found: false };
    node = child;
  }
  return { node, found: true };
}

export function toValue(node: Node): unknown {
  if (node.kind === 'scalar') return node.value;
  if (node.kind === 'list') return node.items.map(toValue);
  return Object.fromEntries([...node.entries].map(([key, child]) => [key, toValue(child)]));
}

/** The tree of plain data, all of it located at `at`. Keys whose value is undefined are left out. */
export function fromValue(whole: unknown, at: Place): Node {
  let values = 0;
  const convert = (value: unknown, depth: number): Node => {
    if (depth > MOST_DEPTH) throw new RangeError(`it is nested more than ${MOST_DEPTH} deep, or holds itself`);
    if (++values > MOST_VALUES) throw new RangeError(`it has more than the limit of ${counted(MOST_VALUES, 'value')}`);
    const place = { ...at };
    // Other YAML parsers turn an unquoted date into one of these.
    if (value instanceof Date)
      return { kind: 'scalar', value: value.toISOString().replace('T00:00:00.000Z', ''), place };
    if (typeof value !== 'object' || value === null) return { kind: 'scalar', value: value ?? null, place };
    if (Array.isArray(value))
      return { kind: 'list', items: Array.from(value, (item) => convert(item, depth + 1)), place };
    const entries = Object.entries(value).filter(([, child]) => child !== undefined);
    return { kind: 'map', entries: new Map(entries.map(([key, child]) => [key, convert(child, depth + 1)])), place };
  };
  return convert(whole, 0);
}

const LONGEST_SHOWN = 60;

/** A value as a message quotes it. */
export function show(node: Node): string {
  const text = spell(node);
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}...` : text;
}

function spell(node: Node): string {
  if (node.kind === 'list') return `[${node.items.map(spell).join(', ')}]`;
  if (node.kind === 'map') return `{${[...node.entries].map(([key, child]) => `${key}: ${spell(child)}`).join(', ')}}`;
  if (node.value === null) return 'an empty value';
  return typeof node.value === 'string' ? JSON.stringify(node.value) : (node.text ?? String(node.value));
}

/** A path as `--set` takes it: `hedge.instruments[1].tenor`. */
export function formatKey(path: KeyPath): string {
  const parts = path.map((key) => {
    if (typeof key === 'number') return `[${key}]`;
    return /^[^.[\]="\s]+$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
  });
  return parts.join('').replace(/^\./, '');
}
