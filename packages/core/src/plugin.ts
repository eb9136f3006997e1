import type { Claim } from './claim.js';
import type { Schedule } from './grid.js';
import type { Instrument } from './instrument.js';
import type { Loss } from './loss.js';
import type { Market } from './market.js';
import type { Policy } from './policy.js';
import type { ParametersOf, Schema } from './schema.js';
import type { Step } from './step.js';

/** What each kind of plug-in creates. */
export interface Products {
  market: Market;
  claim: Claim;
  instrument: Instrument;
  policy: Policy;
  loss: Loss;
  step: Step;
}

export type Kind = keyof Products;

/** The injection token of each kind. A plug-in is bound to its kind's token, under its `type` as the name. */
export const TOKENS: Readonly<Record<Kind, symbol>> = {
  market: Symbol.for('longhedge.market'),
  claim: Symbol.for('longhedge.claim'),
  instrument: Symbol.for('longhedge.instrument'),
  policy: Symbol.for('longhedge.policy'),
  loss: Symbol.for('longhedge.loss'),
  step: Symbol.for('longhedge.step'),
};

interface Context {
  /** The folder of the pipeline file, against which a relative path among the parameters is resolved. */
  readonly directory: string;
}

/** What `create` is handed beside its parameters. */
export interface Contexts {
  market: Context;
  claim: Context & { readonly market: Market };
  instrument: Context & { readonly market: Market; readonly schedule: Schedule };
  policy: Context;
  loss: Context;
  step: Context;
}

/** A package or file of plug-ins has one of these, or an array of them, as its default export. */
export interface Plugin<K extends Kind = Kind, Parameters = never> {
  readonly kind: K;
  /** Its name in YAML. */
  readonly type: string;
  readonly description: string;
  readonly schema: Schema;
  /**
   * Gets parameters that the schema has passed, with defaults filled in, and throws an `InputError` for what a schema
   * cannot check. It runs during validation and once in each thread, so it must be quick and deterministic.
   */
  create(parameters: Parameters, context: Contexts[K]): Products[K];
}

interface Definition<K extends Kind, S extends Schema, Product> {
  readonly type: string;
  readonly description: string;
  readonly schema?: S;
  readonly create: (parameters: ParametersOf<S>, context: Contexts[K]) => Product;
}

type Definer<K extends Kind> = <const S extends Schema = { properties: Record<never, never> }>(
  definition: Definition<K, S, Products[K]>,
) => Plugin<K, ParametersOf<S>>;

function definer<K extends Kind>(kind: K): Definer<K> {
  return (definition) => ({ ...definition, kind, schema: definition.schema ?? { properties: {} } });
}

export const defineMarket: Definer<'market'> = definer('market');
export const defineClaim: Definer<'claim'> = definer('claim');
export const defineInstrument: Definer<'instrument'> = definer('instrument');
export const definePolicy: Definer<'policy'> = definer('policy');
export const defineLoss: Definer<'loss'> = definer('loss');
export const defineStep: Definer<'step'> = definer('step');
