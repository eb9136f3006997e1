import type { ErrorObject } from 'ajv';
import { counted } from '../base/text.js';
import { numberAdvice, percentAdvice } from './numbers.js';
import { advise } from './suggest.js';
import { show, type Node } from './tree.js';

const TYPE_NAMES: Readonly<Record<string, string>> = {
  number: 'a number',
  integer: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list, such as [1, 2]',
  object: 'a mapping of keys to values',
  null: 'empty',
};

const COMPARISONS: Readonly<Record<string, string>> = { '>=': 'at least', '<=': 'at most', '>': 'above', '<': 'below' };

function typeNames(types: unknown): string {
  return [types]
    .flat()
    .map((type) => TYPE_NAMES[String(type)])
    .join(' or ');
}

/** Says what is wrong with a value that broke one rule of a schema. */
export function explain({ keyword, params, message, parentSchema, data }: ErrorObject, node: Node): string {
  const value = show(node);
  switch (keyword) {
    case 'type': {
      const advice = /number|integer/.test(String(params.type)) ? numberAdvice(node, parentSchema) : '';
      const keys = Object.keys(parentSchema?.properties ?? {});
      const form = keys.length > 0 ? `; write { key: value }, with keys among ${keys.join(', ')}` : '';
      return `must be ${typeNames(params.type)}, not ${value}${advice}${form}${parentSchema?.block ? described(parentSchema) : ''}`;
    }
    case 'enum': {
      const word = node.kind === 'scalar' ? String(node.value) : '';
      return `${value} is not one of the choices; ${advise(word, (params.allowedValues as unknown[]).map(String))}`;
    }
    case 'minimum':
    case 'maximum':
    case 'exclusiveMinimum':
    case 'exclusiveMaximum': {
      const advice = described(parentSchema) + percentAdvice(data, parentSchema);
      return `must be ${COMPARISONS[params.comparison]} ${params.limit}, not ${value}${advice}`;
    }
    case 'minItems':
    case 'maxItems':
      return `must have at ${keyword === 'minItems' ? 'least' : 'most'} ${counted(params.limit, 'item')}, not ${value}`;
    case 'maxProperties':
      return `must have at most ${counted(params.limit, 'key')}, not ${value}`;
    case 'pattern':
      return `${value} is not of the right form${described(parentSchema) || `, ${params.pattern}`}`;
    case 'uniqueItems':
      return `${value} has the same item twice`;
    case 'anyOf':
    case 'oneOf':
      return `${value} is none of the forms allowed here${numberAdvice(node)}${described(parentSchema)}`;
    default:
      return `${value} ${message}`;
  }
}

/** A schema's description, which states the unit, as an aside. */
export function described(schema: unknown): string {
  const description = (schema as { description?: unknown } | undefined)?.description;
  return typeof description === 'string' ? ` (${description.replace(/\.$/, '')})` : '';
}
