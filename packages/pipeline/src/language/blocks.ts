import type { Block, DateRange, KeyPath, Kind, Plugin, Schema } from '@longhedge/core';
import type { Catalogue } from '@longhedge/engine';
import { messageOf } from '../base/text.js';
import type { Report } from '../yaml/findings.js';
import { placedSchema, placementOf, type BlockRule, type Placement } from './inner-blocks.js';
import { checkParameters } from '../yaml/parameters.js';
import { advise, nearest } from '../yaml/suggest.js';
import {
  childOf,
  childrenOf,
  descend,
  fromValue,
  show,
  withEntry,
  withoutEntry,
  type MapNode,
  type Node,
} from '../yaml/tree.js';

/** A block whose plug-in is known, and whose parameters have yet to be checked. */
export interface TypedBlock {
  readonly plugin: Plugin;
  readonly parameters: MapNode;
  readonly path: KeyPath;
}

const DATE = { description: 'A date, as YYYY-MM-DD.', type: 'string', pattern: '^\\d{4}-\\d{2}-\\d{2}$' };
const FITTED_ON = {
  description: 'The history that the parameters were fitted to. A backtest says when it overlaps.',
  type: 'object',
  properties: { from: DATE, to: DATE },
  required: ['from', 'to'],
};
const marketSchemas = new WeakMap<Plugin, Schema>();

function isSpan(span: DateRange | undefined): boolean {
  const isDay = (date: string): boolean => new Date(date).toJSON()?.startsWith(date);
  return !span || (isDay(span.from) && isDay(span.to) && span.from <= span.to);
}

/** A plug-in's schema, with the keys that every block of its kind may have. */
export function schemaOf(plugin: Plugin): Schema {
  const { kind, schema } = plugin;
  if (kind !== 'market') return schema;
  const whole = marketSchemas.get(plugin) ?? { ...schema, properties: { ...schema.properties, fittedOn: FITTED_ON } };
  marketSchemas.set(plugin, whole);
  return whole;
}

/** Checks blocks against the schemas of their plug-ins. Each method gives undefined once it has reported why. */
export class BlockReader {
  constructor(
    private readonly catalogue: Catalogue,
    private readonly report: Report,
  ) {}

  read(kind: Kind, node: Node | undefined, path: KeyPath): Block | undefined {
    const typed = node && this.identify(kind, node, path);
    return typed && this.check(typed);
  }

  /** Finds the plug-in that a block names, or else the one called `implied`. */
  identify(kind: Kind, node: Node, path: KeyPath, implied?: string): TypedBlock | undefined {
    const types = this.catalogue.list(kind).map(({ type }) => type);
    if (node.kind !== 'map') {
      const example = nearest(show(node).replaceAll('"', ''), types) ?? types[0];
      this.report(node.place, path, `must be a mapping, such as { type: ${example} }, not ${show(node)}`);
      return undefined;
    }
    const entries = new Map(node.entries);
    const written = entries.get('type');
    entries.delete('type');
    const type = written ? (written.kind === 'scalar' ? String(written.value) : '') : implied;
    const plugin = type === undefined ? undefined : this.catalogue.find(kind, type);
    if (plugin) return { plugin, parameters: { ...node, entries }, path };

    const [misspelt, value] = [...entries].find(([key]) => nearest(key, ['type'])) ?? [];
    const start = node.keyPlace ?? node.place;
    if (written) {
      this.report(written.place, [...path, 'type'], `unknown ${kind} ${show(written)}; ${advise(type ?? '', types)}`);
    } else if (misspelt && value) {
      this.report(value.keyPlace ?? start, [...path, misspelt], `unknown key "${misspelt}"; did you mean "type"?`);
    } else if (implied === undefined) {
      this.report(start, [...path, 'type'], `is missing; ${advise('', types)}`);
    } else {
      const cause = `"${implied}" is not a type of ${kind}, and no \`type\` is given`;
      this.report(start, path, `${cause}; ${advise(implied, types)}`);
    }
    return undefined;
  }

  check({ plugin, parameters: written, path }: TypedBlock, placement?: Placement): Block | undefined {
    try {
      const schema = placement ? placedSchema(schemaOf(plugin), placement) : schemaOf(plugin);
      const parameters = this.withoutSupplied(written, path, placement);
      const values = checkParameters(parameters, schema, path, this.report);
      if (!values) return undefined;
      if (plugin.kind === 'market' && !isSpan(values.fittedOn as DateRange | undefined)) {
        const { place } = descend(parameters, ['fittedOn']).node;
        this.report(place, [...path, 'fittedOn'], 'must go from one day of the calendar to the same or a later one');
        return undefined;
      }
      let isWhole = true;
      for (const [name, { block: rule }] of Object.entries(schema.properties)) {
        const node = childOf(parameters, name);
        if (!rule || !node) continue;
        if (rule.each && childOf(node, 'type')?.kind === 'scalar') {
          this.report(
            node.keyPlace ?? node.place,
            [...path, name],
            `each ${rule.kind} here needs a name, as in { NAME: { type: ... } }`,
          );
          return undefined;
        }
        const read = (inner: Node, ...key: KeyPath): Block | undefined => {
          const block = this.inner(rule, inner, [...path, name, ...key], values, placementOf(rule, placement));
          isWhole &&= block !== undefined;
          return block;
        };
        values[name] = rule.each
          ? Object.fromEntries(childrenOf(node).map(([member, child]) => [member, read(child, member)]))
          : read(node);
      }
      return isWhole ? { type: plugin.type, ...values } : undefined;
    } catch (error) {
      const cause = `the ${plugin.kind} plug-in "${plugin.type}" has a faulty schema: ${messageOf(error)}`;
      this.report(written.place, path, cause);
      return undefined;
    }
  }

  private withoutSupplied(parameters: MapNode, path: KeyPath, placement?: Placement): MapNode {
    return (placement?.supplied ?? []).reduce((rest, name) => {
      const node = childOf(rest, name);
      if (!node) return rest;
      const source = name === 'rate' ? 'the curve of the market around it' : 'the block around it';
      this.report(node.keyPlace ?? node.place, [...path, name], `${source} sets the ${name}; remove this key`);
      return withoutEntry(rest, name);
    }, parameters);
  }

  /** A block within a block, with what it inherits from the `outer` one's values. */
  private inner(
    { kind, inherits = {} }: BlockRule,
    node: Node,
    path: KeyPath,
    outer: Readonly<Record<string, unknown>>,
    placement: Placement,
  ): Block | undefined {
    const typed = this.identify(kind, node, path);
    if (!typed) return undefined;
    let { parameters } = typed;
    for (const [name, source] of Object.entries(inherits)) {
      if (childOf(parameters, name) || !(name in typed.plugin.schema.properties) || outer[source] === undefined)
        continue;
      parameters = withEntry(parameters, name, fromValue(outer[source], node.place));
    }
    return this.check({ ...typed, parameters }, placement);
  }
}
