import type { Kind, Plugin } from '@longhedge/core';

/** The blocks of a run that a step may lay its own over. */
export const OVERLAID = ['market', 'claim'] as const;

/** Whether the parameter `name` of a plug-in is an overlay on the run's block of that name. */
export function isOverlay({ kind, schema: { properties } }: Plugin, name: string): name is (typeof OVERLAID)[number] {
  if (kind !== 'step' || !Object.hasOwn(properties, name)) return false;
  return name === 'market' || (name === 'claim' && properties.claim.overlay === true);
}

/** The kind of block that the parameter `name` of a plug-in holds, if it holds one. */
export function innerKind(plugin: Plugin, name: string): Kind | undefined {
  return isOverlay(plugin, name) ? name : plugin.schema.properties[name]?.block?.kind;
}
