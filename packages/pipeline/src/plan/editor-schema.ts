import { TOKENS, type Kind } from '@longhedge/core';
import type { Catalogue } from '@longhedge/engine';
import { definitionsOf, having, mapping, ref, type JsonSchema } from './editor-definitions.js';
import { DEFAULTS, SETTINGS, VERSION } from '../language/settings.js';

/** A service has no block. */
const KINDS = Object.keys(TOKENS).filter((kind) => kind !== 'service') as Kind[];

const optionalMapping = (keywords: JsonSchema): JsonSchema => ({ type: ['object', 'null'], ...keywords });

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
    definitions: Object.fromEntries(KINDS.flatMap((kind) => definitionsOf(kind, catalogue))),
  };
}
