import type { Schema } from '@longhedge/core';

/** Each parameter's default, undefined where it has none. */
export function defaultsOf({ properties }: Schema): Record<string, unknown> {
  return Object.fromEntries(Object.entries(properties).map(([name, property]) => [name, property.default]));
}
