import type { Block, KeyPath, Kind, Plugin, PropertySchema, Schema } from '@longhedge/core';
import { isRecord } from '../base/text.js';

/** The blocks of a run that a step may lay its own over. */
export const OVERLAID = ['market', 'claim'] as const;

export type BlockRule = NonNullable<PropertySchema['block']>;

/** How a block's place within another block changes its parameters. */
export interface Placement {
  /** It must leave these out. */
  readonly supplied: readonly string[];
  /** It may leave these out, and takes them from a supplied parameter when it is created. */
  readonly deferred: readonly string[];
  readonly extra: Schema['properties'];
}

/** A block that a parameter holds, with the keys that lead to it from the outer block. */
export interface InnerBlock {
  readonly kind: Kind;
  readonly block: Block;
  readonly key: KeyPath;
  readonly extra?: Schema['properties'];
}

/** Whether the parameter `name` of a plug-in is an overlay on the run's block of that name. */
export function isOverlay({ kind, schema: { properties } }: Plugin, name: string): name is (typeof OVERLAID)[number] {
  if (kind !== 'step' || !Object.hasOwn(properties, name)) return false;
  return name === 'market' || (name === 'claim' && properties.claim.overlay === true);
}

/** The parameters of a step that map names to overlays on the run's market. */
export function marketMappings({ schema }: Plugin): string[] {
  const isOne = ({ overlay, block }: PropertySchema): boolean =>
    overlay === true && block?.kind === 'market' && block.each === true;
  return Object.keys(schema.properties).filter((name) => isOne(schema.properties[name]));
}

/** The blocks directly within a block that its schema has passed. */
export function innerBlocks(plugin: Plugin, outer: Block): InnerBlock[] {
  return Object.entries(plugin.schema.properties).flatMap(([name, { block: rule }]): InnerBlock[] => {
    const [kind, value] = [isOverlay(plugin, name) ? name : rule?.kind, outer[name]];
    if (!kind || !isRecord(value)) return [];
    const placed = (block: unknown, ...key: string[]): InnerBlock => ({
      kind,
      block: block as Block,
      key,
      extra: rule?.extra,
    });
    if (!rule?.each) return [placed(value, name)];
    return Object.entries(value).map(([member, block]) => placed(block, name, member));
  });
}

/** The placement that `rule` gives, within a block that has the placement `outer`. */
export function placementOf({ supplied = [], extra = {}, inherits = {} }: BlockRule, outer?: Placement): Placement {
  const unknown = [...(outer?.supplied ?? []), ...(outer?.deferred ?? [])];
  const deferred = Object.keys(inherits).filter((name) => unknown.includes(inherits[name]));
  const passedOn = deferred.filter((name) => inherits[name] === name && outer?.supplied.includes(name));
  return { supplied: [...supplied, ...passedOn], deferred, extra };
}

const placedSchemas = new WeakMap<Schema, Map<string, Schema>>();

/** What may be written in a block of this schema and placement. Equal placements share one, and so its validator. */
export function placedSchema(schema: Schema, placement: Placement): Schema {
  const { supplied, deferred, extra } = placement;
  if (supplied.length + deferred.length + Object.keys(extra).length === 0) return schema;
  const own = Object.entries(schema.properties)
    .filter(([name]) => !supplied.includes(name))
    .map(([name, property]) => [name, deferred.includes(name) ? { ...property, default: undefined } : property]);
  const known = placedSchemas.get(schema) ?? new Map<string, Schema>();
  const identity = JSON.stringify(placement);
  const placed = known.get(identity) ?? {
    ...schema,
    properties: { ...Object.fromEntries(own), ...extra },
    required: schema.required?.filter((name) => !supplied.includes(name) && !deferred.includes(name)),
  };
  placedSchemas.set(schema, known.set(identity, placed));
  return placed;
}
