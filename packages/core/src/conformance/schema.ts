import type { Capability, Plugin } from '../plugin.js';
import type { Schema } from '../schema.js';
import { demand, demandPlain, shown } from './demand.js';

/** Parameters as a pipeline would give them: those with a default may be left out. */
export type Values = Readonly<Record<string, unknown>>;

const CAPABILITIES: readonly Capability[] = ['random-rates', 'dividends', 'several-assets'];

const isRecord = (value: unknown): value is Values =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const isText = (value: unknown): boolean => typeof value === 'string' && value.trim() !== '';

const TYPES: Readonly<Record<string, (value: unknown) => boolean>> = {
  number: Number.isFinite,
  integer: Number.isInteger,
  string: (value) => typeof value === 'string',
  boolean: (value) => typeof value === 'boolean',
  null: (value) => value === null,
  array: Array.isArray,
  object: isRecord,
};

const BOUNDS: Readonly<Record<string, (value: unknown, bound: number) => boolean>> = {
  minimum: (value, bound) => typeof value !== 'number' || value >= bound,
  maximum: (value, bound) => typeof value !== 'number' || value <= bound,
  exclusiveMinimum: (value, bound) => typeof value !== 'number' || value > bound,
  exclusiveMaximum: (value, bound) => typeof value !== 'number' || value < bound,
  minItems: (value, bound) => !Array.isArray(value) || value.length >= bound,
  maxItems: (value, bound) => !Array.isArray(value) || value.length <= bound,
};

const typesOf = (schema: Values): string[] => [schema.type ?? []].flat() as string[];

/** Fills in defaults, and holds a value to its types, choices and bounds. Other keywords are left to the runner. */
function complete(schema: Values, value: unknown, name: string): unknown {
  const refuse = (keyword: string): string =>
    `${name} is ${shown(value)}, against ${keyword}: ${shown(schema[keyword])}`;
  const types = typesOf(schema);
  demand(types.length === 0 || types.some((type) => TYPES[type](value)), refuse('type'));
  demand(!Array.isArray(schema.enum) || schema.enum.some((choice) => shown(choice) === shown(value)), refuse('enum'));
  for (const [keyword, holds] of Object.entries(BOUNDS)) {
    demand(!(keyword in schema) || holds(value, schema[keyword] as number), refuse(keyword));
  }
  const { items, properties, required = [] } = schema;
  if (Array.isArray(value) && isRecord(items)) return value.map((item, i) => complete(items, item, `${name}[${i}]`));
  if (!isRecord(value) || !isRecord(properties)) return value;

  const values = { ...value };
  for (const key of Object.keys(value)) {
    demand(Object.hasOwn(properties, key) || schema.additionalProperties, `${name}.${key} is not in the schema`);
  }
  for (const [key, property] of Object.entries(properties as Schema['properties'])) {
    const given = value[key] === undefined ? property.default : value[key];
    if (given !== undefined) values[key] = complete(property, given, `${name}.${key}`);
    else demand(!(required as string[]).includes(key), `${name}.${key} is required, and was not given`);
  }
  return values;
}

export function completeParameters(schema: Schema, given: Values): Values {
  return complete({ ...schema, type: 'object' }, given, 'parameters') as Values;
}

function checkSchema(schema: Values, name: string): void {
  for (const type of typesOf(schema)) demand(Object.hasOwn(TYPES, type), `${name} has the unknown type ${shown(type)}`);
  const { items, properties = {}, required = [] } = schema as Partial<Schema> & Values;
  if (isRecord(items)) checkSchema(items, `${name}[]`);
  for (const key of required) {
    demand(Object.hasOwn(properties, key), `${name} requires ${key}, which is not among its properties`);
  }
  for (const [key, property] of Object.entries(properties)) {
    demand(isRecord(property) && isText(property.description), `${name}.${key} needs a description, with its unit`);
    checkSchema(property, `${name}.${key}`);
  }
  if (schema.default !== undefined) complete(schema, schema.default, `the default of ${name}`);
}

/** What a plug-in says of itself, before anything is created. */
export function checkDeclaration({ type, description, schema, supports = [] }: Plugin): void {
  const isName = typeof type === 'string' && /^[\p{L}\p{N}@][\p{L}\p{N}@/._-]*$/u.test(type);
  demand(isName, `its type must be a name of letters, digits and hyphens, not ${shown(type)}`);
  demand(isText(description), 'it needs a description');
  demand(isRecord(schema) && isRecord(schema.properties), 'it needs a schema with properties');
  demand(!('type' in schema.properties), 'no parameter may be named type, which is the name of the plug-in itself');
  const isKnown = Array.isArray(supports) && supports.every((each) => CAPABILITIES.includes(each));
  demand(isKnown, `supports must be a list out of ${CAPABILITIES.join(', ')}, not ${shown(supports)}`);
  demandPlain('schema', schema);
  checkSchema({ ...schema }, 'schema');
}
