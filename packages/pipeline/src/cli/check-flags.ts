import type { Schema } from '@longhedge/core';
import { Findings } from '../yaml/findings.js';
import { checkValue } from '../yaml/parameters.js';
import { fromValue } from '../yaml/tree.js';

/** Throws a `PipelineError` that names each flag whose value its property refuses. */
export function checkFlags(
  values: Readonly<Record<string, unknown>>,
  properties: Schema['properties'],
  flagOf: (key: string) => string,
): void {
  const findings = new Findings();
  const schema = { properties };
  for (const key of Object.keys(properties)) {
    if (values[key] === undefined) continue;
    const node = fromValue(values[key], { flag: flagOf(key) });
    checkValue(node, schema, [key], (place, _key, message) => findings.report(place, [], message));
  }
  if (!findings.isEmpty) throw findings.toError();
}
