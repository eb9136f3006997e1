import type { PropertySchema } from '@longhedge/core';
import { CURVE_PROPERTIES } from '@longhedge/data';
import { PipelineError } from '../base/mistakes.js';
import { flagOf } from './price-flags.js';

/** The key of each of the curve's flags: `--curve-unit` sets `unit`. */
const CURVE_KEYS = new Map(
  Object.keys(CURVE_PROPERTIES).map((key) => [`curve${key[0].toUpperCase()}${key.slice(1)}`, key]),
);

export const CURVE_FLAGS = Object.fromEntries(
  [...CURVE_KEYS].map(([flag, key]) => [flag, (CURVE_PROPERTIES as Record<string, PropertySchema>)[key]]),
);

/** Gathers the curve's flags under `key`, with the file that the flag of that name gives. */
export function gatherCurveFlags(flags: object, key: string): object {
  const { [key]: file, ...others } = flags as Readonly<Record<string, unknown>>;
  const entries = Object.entries(others);
  const ofCurve = entries.filter(([flag]) => CURVE_KEYS.has(flag));
  if (file === undefined && ofCurve.length > 0) {
    throw new PipelineError([
      { message: `${flagOf(ofCurve[0][0])} says how to read the file of ${flagOf(key)}, which is not given` },
    ]);
  }
  const keys = Object.fromEntries(ofCurve.map(([flag, value]) => [CURVE_KEYS.get(flag), value]));
  return {
    ...Object.fromEntries(entries.filter(([flag]) => !CURVE_KEYS.has(flag))),
    ...(file !== undefined && { [key]: { file, ...keys } }),
  };
}
