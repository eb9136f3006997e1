import { TOKENS, type Kind, type Plugin, type Schema } from '@longhedge/core';
import type { Catalogue } from '@longhedge/engine';
import { FIT_SCHEMA } from '../fit/schema.js';
import { isRecord } from '../text.js';
import { schemaOf } from './blocks.js';
import { closed } from './parameters.js';
import { DEFAULTS, SETTINGS, VERSION } from './settings.js';

type JsonSchema = Readonly<Record<string, unknown>>;

/** A service has no block. */
const KINDS = Object.keys(TOKENS).filter((kind) => kind !== 'service') as Kind[];

const ref = (name: string): JsonSchema => ({ $ref: `#/definitions/${encodeURIComponent(name)}` });
const mapping = (keywords: JsonSchema): JsonSchema => ({ type: 'object', ...keywords });
const optionalMapping = (keywords: JsonSchema): JsonSchema => ({ type: ['object', 'null'], ...keywords });
const having = (key: string): JsonSchema => mapping({ properties: { [key]: true }, required: [key] });
const ofType = (type: string): JsonSchema => mapping({ properties: { type: { const: type } }, required: ['type'] });

/**
 * A plug-in's schema as an editor needs it: without our own keywords, and requiring no key, since an overlay may give
 * any part of a mapping.
 */
function partial(schema: unknown): unknown {
  if (!isRecord(schema)) return schema;
  const { description, type, block, properties, items, additionalProperties } = schema;
  if (block) return { description, allOf: [ref('market')] };
  const each = (all: object): object =>
    Object.fromEntries(Object.entries(all).map(([key, one]) => [key, partial(one)]));
  return {
    ...schema,
    usual: undefined,
    names: undefined,
    overlay: undefined,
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

function parametersOf(plugin: Plugin): unknown {
  const { kind, type, description } = plugin;
  const properties = keysOf(plugin);
  const market = kind === 'step' && properties.market && { market: { ...properties.market, block: true } };
  return partial(
    closed(mapping({ description, properties: { type: { const: type, description }, ...properties, ...market } })),
  );
}

/** The blocks of a run, each held to the definition that `name` gives for its kind. */
function blocks(name: (kind: Kind) => string): Record<string, JsonSchema> {
  return {
    market: ref(name('market')),
    claim: ref(name('claim')),
    hedge: mapping({ properties: { instruments: { type: 'array', minItems: 1, items: ref(name('instrument')) } } }),
    policy: ref(name('policy')),
    loss: ref(name('loss')),
    steps: mapping({ additionalProperties: { if: { type: 'null' }, else: ref(name('step')) } }),
  };
}

const matrixOf = (variant: JsonSchema): JsonSchema =>
  optionalMapping({
    description: 'Axes, each with named variants that change the pipeline. There is one run for each combination.',
    additionalProperties: mapping({ minProperties: 1, additionalProperties: optionalMapping(variant) }),
  });

/** For each kind: a block as an overlay may give it, one of an installed type, and one that lacks nothing. */
function definitionsOf(kind: Kind, plugins: readonly Plugin[]): [string, unknown][] {
  const types = plugins.map(({ type }) => type);
  const own = (type: string): JsonSchema => ref(`${kind}.${type}`);
  const needs = plugins.map(({ type, schema: { required = [], properties } }) => ({
    if: kind === 'market' ? { ...ofType(type), not: having('fit') } : ofType(type),
    then: { required: required.filter((key) => properties[key]?.default === undefined) },
  }));
  return [
    ...plugins.map((plugin): [string, unknown] => [`${kind}.${plugin.type}`, parametersOf(plugin)]),
    [
      kind,
      mapping({
        properties: { type: { description: `The type of ${kind}.`, type: 'string', examples: types } },
        allOf: types.map((type) => ({ if: ofType(type), then: own(type) })),
      }),
    ],
    [
      `installed-${kind}`,
      mapping({ if: having('type'), then: { properties: { type: { enum: types } } }, else: { anyOf: types.map(own) } }),
    ],
    [`whole-${kind}`, mapping({ required: kind in DEFAULTS || kind === 'step' ? [] : ['type'], allOf: needs })],
  ];
}

/**
 * One JSON Schema for a pipeline file. It accepts every valid pipeline, and so it is lenient where it cannot know:
 * about other types when there are `plugins`, and about missing keys when there is a `matrix`.
 */
export function editorSchema(catalogue: Catalogue): JsonSchema {
  const { name, directory, plugins, seed, rebalancesPerYear, capital } = SETTINGS.properties;
  const any = blocks((kind) => kind);
  const installed = blocks((kind) => `installed-${kind}`);
  const whole = blocks((kind) => `whole-${kind}`);
  const hedge = {
    rebalancesPerYear: { ...rebalancesPerYear, default: DEFAULTS.hedge.rebalancesPerYear },
    capital: { ...capital, default: DEFAULTS.hedge.capital },
    ...(any.hedge.properties as JsonSchema),
  };
  const run = {
    seed: { ...seed, default: DEFAULTS.seed },
    ...any,
    hedge: mapping({ properties: hedge, additionalProperties: false }),
  };
  const drop = {
    description: 'Keys to take out before this variant is laid on, such as steps.train.',
    type: ['string', 'array'],
    items: { type: 'string' },
  };
  const implied = (kind: Kind, type: string): JsonSchema => ({
    if: { anyOf: [{ type: 'null' }, having('type')] },
    else: ref(`${kind}.${type}`),
  });
  const impliedTypes = {
    policy: implied('policy', DEFAULTS.policy.type),
    loss: implied('loss', DEFAULTS.loss.type),
    steps: mapping({
      properties: Object.fromEntries(catalogue.list('step').map(({ type }) => [type, implied('step', type)])),
    }),
  };
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'longhedge pipeline',
    type: 'object',
    properties: {
      version: { description: 'The version of the pipeline language.', const: VERSION },
      name: { ...name, type: ['string', 'number'] },
      directory,
      plugins,
      ...run,
      matrix: matrixOf({ properties: { ...run, drop }, additionalProperties: false }),
    },
    additionalProperties: false,
    allOf: [
      { properties: impliedTypes },
      { if: having('plugins'), else: { properties: { ...installed, matrix: matrixOf({ properties: installed }) } } },
      {
        if: having('matrix'),
        else: {
          required: ['market', 'claim'],
          properties: whole,
        },
      },
    ],
    definitions: Object.fromEntries(KINDS.flatMap((kind) => definitionsOf(kind, catalogue.list(kind)))),
  };
}
