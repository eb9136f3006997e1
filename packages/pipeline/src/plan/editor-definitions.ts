import type { Kind, Plugin, Schema } from '@longhedge/core';
import type { Catalogue } from '@longhedge/engine';
import { FIT_SCHEMA } from '../fit/schema.js';
import { isRecord } from '../base/text.js';
import { schemaOf } from '../language/blocks.js';
import { placedSchema, placementOf, type BlockRule } from '../language/inner-blocks.js';
import { closed } from '../yaml/parameters.js';
import { DEFAULTS } from '../language/settings.js';

export type JsonSchema = Readonly<Record<string, unknown>>;

export const ref = (name: string): JsonSchema => ({ $ref: `#/definitions/${encodeURIComponent(name)}` });
export const mapping = (keywords: JsonSchema): JsonSchema => ({ type: 'object', ...keywords });
export const having = (key: string): JsonSchema => mapping({ properties: { [key]: true }, required: [key] });
const ofType = (type: string): JsonSchema => mapping({ properties: { type: { const: type } }, required: ['type'] });

/**
 * A plug-in's schema as an editor needs it: without our own keywords, and requiring no key, since an overlay may give
 * any part of a mapping.
 */
function partial(schema: unknown): unknown {
  if (!isRecord(schema)) return schema;
  const { type, properties, items, additionalProperties } = schema;
  const each = (all: object): object =>
    Object.fromEntries(Object.entries(all).map(([key, one]) => [key, partial(one)]));
  return {
    ...schema,
    usual: undefined,
    defaultBeside: undefined,
    names: undefined,
    overlay: undefined,
    block: undefined,
    // A number is taken as it was written where text is wanted.
    type: type === 'string' ? ['string', 'number'] : type,
    items: Array.isArray(items) ? items.map(partial) : partial(items),
    additionalProperties: partial(additionalProperties),
    ...(isRecord(properties) && { required: undefined, properties: each(properties) }),
  };
}

/** Every key of a plug-in's block but `type`. */
export function keysOf(plugin: Plugin): Schema['properties'] {
  const { properties } = schemaOf(plugin);
  const description = 'A price history to fit the market to. The parameters that it tells may then be left out.';
  if (plugin.kind !== 'market' || !plugin.fit || properties.fit) return properties;
  return { ...properties, fit: { description, type: 'object', ...FIT_SCHEMA } };
}

/** The definition of the blocks that a parameter holds. It is that of their kind, unless their place changes their keys. */
function innerName({ kind, type }: Plugin, key: string, rule: BlockRule): string {
  return rule.supplied || rule.extra ? `${kind}.${type}.${key}` : rule.kind;
}

function parametersOf(plugin: Plugin, rule?: BlockRule): unknown {
  const { kind, type, description } = plugin;
  const own = { properties: keysOf(plugin) };
  const { properties } = rule ? placedSchema(own, placementOf(rule)) : own;
  const inner = Object.entries(properties).flatMap(([key, { description, block }]) => {
    if (kind === 'step' && key === 'market') return [[key, { description, allOf: [ref('market')] }]];
    if (!block) return [];
    const one = ref(innerName(plugin, key, block));
    return [[key, block.each ? mapping({ description, additionalProperties: one }) : { description, allOf: [one] }]];
  });
  const all = { type: { const: type, description }, ...properties, ...Object.fromEntries(inner) };
  return partial(closed(mapping({ description, properties: all })));
}

/** Under `name`: a block of any of these plug-ins as an overlay may give it, and the keys of each. */
function choiceOf(name: string, kind: Kind, plugins: readonly Plugin[], rule?: BlockRule): [string, unknown][] {
  const types = plugins.map(({ type }) => type);
  const choice = mapping({
    properties: { type: { description: `The type of ${kind}.`, type: 'string', examples: types } },
    allOf: types.map((type) => ({ if: ofType(type), then: ref(`${name}.${type}`) })),
  });
  return [
    ...plugins.map((plugin): [string, unknown] => [`${name}.${plugin.type}`, parametersOf(plugin, rule)]),
    [name, choice],
  ];
}

/** The definitions of the blocks within `plugin` whose place changes their keys. */
function placedDefinitions(plugin: Plugin, catalogue: Catalogue): [string, unknown][] {
  return Object.entries(plugin.schema.properties).flatMap(([key, { block }]) => {
    const name = block && innerName(plugin, key, block);
    return name && name !== block.kind ? choiceOf(name, block.kind, catalogue.list(block.kind), block) : [];
  });
}

/** For each kind: a block as an overlay may give it, one of an installed type, and one that lacks nothing. */
export function definitionsOf(kind: Kind, catalogue: Catalogue): [string, unknown][] {
  const plugins = catalogue.list(kind);
  const types = plugins.map(({ type }) => type);
  const own = (type: string): JsonSchema => ref(`${kind}.${type}`);
  const needs = plugins.map(({ type, schema: { required = [], properties } }) => ({
    if: kind === 'market' ? { ...ofType(type), not: having('fit') } : ofType(type),
    then: { required: required.filter((key) => properties[key]?.default === undefined) },
  }));
  return [
    ...choiceOf(kind, kind, plugins),
    ...plugins.flatMap((plugin) => placedDefinitions(plugin, catalogue)),
    [
      `installed-${kind}`,
      mapping({ if: having('type'), then: { properties: { type: { enum: types } } }, else: { anyOf: types.map(own) } }),
    ],
    [`whole-${kind}`, mapping({ required: kind in DEFAULTS || kind === 'step' ? [] : ['type'], allOf: needs })],
  ];
}
