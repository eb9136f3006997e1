import { InputError, type KeyPath, type Results } from '@longhedge/core';
import { valueAt } from '@longhedge/core/presentation';
import { SHAPES } from '@longhedge/steps/results';
import { Ajv, type SchemaObject } from 'ajv';
import { builtInOf } from './built-in.js';

const VERSION: Results['version'] = 1;

/** Far more levels than any results have, and few enough for the stack. Data that holds itself has no end of them. */
const DEEPEST = 200;

const ajv = new Ajv({ strictNumbers: false, validateSchema: false, meta: false, code: { optimize: false } });

function refuse(key: KeyPath, cause: string): never {
  const place = key.length > 0 ? JSON.stringify(key.join('.')) : 'the whole';
  throw new InputError(`these are not results of longhedge: ${place} ${cause}`, { key });
}

function checkShape(shape: SchemaObject, data: unknown, above: KeyPath): void {
  const matches = ajv.compile(shape);
  if (matches(data)) return;
  const { instancePath = '', message = 'is wrong' } = matches.errors?.[0] ?? {};
  const within = instancePath.split('/').map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
  refuse([...above, ...within.slice(1)], message);
}

function isTooDeep(data: unknown, depth = 0): boolean {
  if (typeof data !== 'object' || data === null) return false;
  return depth > DEEPEST || Object.values(data).some((value) => isTooDeep(value, depth + 1));
}

/** Throws an `InputError` unless the page can be made from `results`, which may have come from any file. */
export function checkResults(results: Results): void {
  const version = valueAt(results, 'version');
  if (typeof version === 'number' && version > VERSION) {
    const cause = `these results have version ${version}, and this @longhedge/report reads version ${VERSION}`;
    throw new InputError(`${cause}; install a newer one`, { key: 'version' });
  }
  if (version !== undefined && version !== VERSION) refuse(['version'], `must be ${VERSION}`);
  checkShape(SHAPES.results, results, []);
  if (isTooDeep(results)) refuse([], `is nested more than ${DEEPEST} levels deep`);
  results.runs.forEach(({ steps }, index) => {
    for (const [step, result] of Object.entries(steps)) {
      const builtIn = builtInOf(result);
      const shape = builtIn && SHAPES.steps[builtIn.type];
      if (shape) checkShape(shape, result, ['runs', index, 'steps', step]);
    }
  });
}
