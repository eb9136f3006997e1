import type { KeyPath, Schema } from '@longhedge/core';
import type { ErrorObject, ValidateFunction } from 'ajv';
import { Ajv } from '../base/commonjs.js';
import { isRecord } from '../base/text.js';
import { described, explain } from './explain.js';
import type { Report } from './findings.js';
import { commaAdvice, joinedPercentAdvice, mayBeOneItem } from './numbers.js';
import { asWanted } from './wanted.js';
import { advise, nearest } from './suggest.js';
import { childrenOf, descend, isNull, show, toValue, type MapNode, type Node } from './tree.js';

// The meta-schema and the optimiser would take longer than all else that a validation does.
const ajv = new Ajv({
  allErrors: true,
  useDefaults: true,
  ownProperties: true,
  verbose: true,
  strict: false,
  logger: false,
  meta: false,
  validateSchema: false,
  code: { optimize: false },
});
const validators = new WeakMap<Schema, ValidateFunction>();

/** A schema in which every mapping that lists its keys refuses others, unless it says otherwise. */
export function closed(schema: unknown): unknown {
  if (!isRecord(schema)) return schema;
  const { properties, items } = schema;
  return {
    ...schema,
    ...(isRecord(items) && { items: closed(items) }),
    ...(isRecord(properties) && {
      properties: Object.fromEntries(Object.entries(properties).map(([key, child]) => [key, closed(child)])),
      additionalProperties: schema.additionalProperties ?? false,
    }),
  };
}

function validatorOf(schema: Schema): ValidateFunction {
  const validator = validators.get(schema) ?? ajv.compile(closed({ ...schema, type: 'object' }) as object);
  validators.set(schema, validator);
  return validator;
}

function reportUnknownKey(key: string, node: Node, known: readonly string[], path: KeyPath, report: Report): void {
  const advice = /^\w+[:=]\S/.test(key) ? 'write `key: value`, with a colon and a space' : advise(key, known);
  const value = node.kind === 'scalar' && node.value !== null ? ` (set to ${show(node)})` : '';
  report(node.keyPlace ?? node.place, [...path, key], `unknown key ${JSON.stringify(key)}${value}; ${advice}`);
}

/** Reports the keys that are not `known`. A misspelt key goes on under its right name, so that it is checked too. */
export function keepKnownKeys(map: MapNode, known: readonly string[], path: KeyPath, report: Report): MapNode {
  const entries = new Map<string, Node>();
  for (const [key, node] of map.entries) {
    const meant = known.includes(key) ? key : nearest(key, known);
    if (meant !== key) reportUnknownKey(key, node, known, path, report);
    if (meant === key || (meant !== undefined && !map.entries.has(meant) && !isNull(node))) entries.set(meant, node);
  }
  return { ...map, entries };
}

/** Reports what JSON cannot hold, which a schema that names no type would let through. Returns where it was. */
function reportUnstorable(node: Node, path: KeyPath, report: Report): Node[] {
  if (node.kind !== 'scalar') {
    return childrenOf(node).flatMap(([key, child]) => reportUnstorable(child, [...path, key], report));
  }
  const { value } = node;
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return [];
  const expected =
    typeof value === 'number' ? `a finite number, not ${show(node)}` : `plain data, not a ${typeof value}`;
  report(node.place, path, `must be ${expected}`);
  return [node];
}

function pathOf({ instancePath }: ErrorObject, root: Node): KeyPath {
  const path: (string | number)[] = [];
  for (const escaped of instancePath.split('/').slice(1)) {
    const key = escaped.replaceAll('~1', '/').replaceAll('~0', '~');
    path.push(descend(root, path).node.kind === 'list' ? Number(key) : key);
  }
  return path;
}

/** Blames a comma between two numbers of a list, but only where reading them as one would mend the error. */
function joinAdvice({ keyword, parentSchema }: ErrorObject, node: Node, parent: Node): string {
  const list = node.kind === 'list' ? node : parent;
  if (list.kind !== 'list' || !list.joined || keyword === 'minItems') return '';
  const item = list === node ? parentSchema?.items : parentSchema;
  return mayBeOneItem(list.joined, item) ? `; ${commaAdvice(list.joined)}` : joinedPercentAdvice(list.joined, item);
}

/** The values of a mapping with their defaults filled in, or undefined when the schema refuses one of them. */
export function checkParameters(
  map: MapNode,
  schema: Schema,
  path: KeyPath,
  report: Report,
): Record<string, unknown> | undefined {
  const validate = validatorOf(schema);
  const root = asWanted(keepKnownKeys(map, Object.keys(schema.properties), path, report), schema, path, report);
  const faulty = new Set(reportUnstorable(root, path, report));
  const values = toValue(root) as Record<string, unknown>;
  for (const [name, { defaultBeside }] of Object.entries(schema.properties))
    if (defaultBeside?.keys.some((key) => values[key] !== undefined)) values[name] ??= defaultBeside.value;
  if (validate(values) && faulty.size === 0) return values;

  const joined = new Set<Node>();
  for (const error of validate.errors ?? []) {
    // A failed choice between forms is one mistake, and not one for each form.
    if (/\/(anyOf|oneOf)\/\d+\//.test(error.schemaPath) || error.keyword === 'if') continue;
    const inner = pathOf(error, root);
    const key = [...path, ...inner];
    const { node, found } = descend(root, inner);
    const properties = error.parentSchema?.properties ?? {};
    if (error.keyword === 'required') {
      const name: string = error.params.missingProperty;
      report(node.keyPlace ?? node.place, [...key, name], `is missing${described(properties[name])}`);
    } else if (error.keyword === 'additionalProperties') {
      const name: string = error.params.additionalProperty;
      reportUnknownKey(name, descend(node, [name]).node, Object.keys(properties), key, report);
    } else if (!found) {
      report(node.place, key, `the plug-in's own default, ${JSON.stringify(error.data)}, ${error.message}`);
    } else {
      const parent = descend(root, inner.slice(0, -1)).node;
      if (faulty.has(node) || joined.has(parent)) continue;
      const advice = joinAdvice(error, node, parent);
      report(node.place, key, explain(error, node) + advice);
      // Items that may be one number are one mistake.
      if (advice) joined.add(node.kind === 'list' ? node : parent);
      faulty.add(node);
    }
  }
  return undefined;
}

/** One value checked against one property of a schema, or undefined when it is refused. */
export function checkValue(node: Node, schema: Schema, path: KeyPath, report: Report): unknown {
  const key = String(path.at(-1));
  const map: MapNode = { kind: 'map', entries: new Map([[key, node]]), place: node.place };
  return checkParameters(map, schema, path.slice(0, -1), report)?.[key];
}
