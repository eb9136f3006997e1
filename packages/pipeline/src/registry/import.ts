import { TOKENS, type Plugin } from '@longhedge/core';
import { isRecord } from '../base/text.js';

function faultOf(value: unknown): string | undefined {
  if (!isRecord(value)) return 'is not a plug-in; make one with defineMarket or its like, from @longhedge/core';
  const { kind, type, description, schema, create } = value;
  if (typeof kind !== 'string' || !Object.hasOwn(TOKENS, kind)) {
    return `needs a \`kind\`, one of ${Object.keys(TOKENS).join(', ')}`;
  }
  if (typeof type !== 'string' || !/^[\p{L}\p{N}@][\p{L}\p{N}@/._-]*$/u.test(type)) {
    return 'needs a `type`: its name in YAML, of letters, digits and hyphens';
  }
  if (typeof description !== 'string') return `("${type}") needs a \`description\``;
  if (typeof create !== 'function') return `("${type}") needs a \`create\` function`;
  const broken = ['load', 'fit'].find((name) => value[name] !== undefined && typeof value[name] !== 'function');
  if (broken) return `("${type}") has a \`${broken}\` that must be a function, or be left out`;
  if (!isRecord(schema) || !isRecord(schema.properties) || !Object.values(schema.properties).every(isRecord)) {
    return `("${type}") needs a \`schema\` with \`properties\`, each of them a JSON Schema`;
  }
  const { inject, supports } = value;
  const isNames = (list: unknown): boolean => Array.isArray(list) && list.every((name) => typeof name === 'string');
  if (![inject ?? [], supports ?? []].every(isNames))
    return `("${type}") needs lists of names as \`inject\` and \`supports\``;
  if (inject && kind !== 'step' && kind !== 'service') {
    return `("${type}") has \`inject\`, which is for steps and services: a ${kind} is made in every thread, and services live in one`;
  }
  const reserved = Object.keys(schema.properties).find((name) => name.startsWith('$'));
  return reserved && `("${type}") has the parameter ${reserved}, but names that start with $ are reserved`;
}

/** The plug-ins that the module at `url` exports. */
export async function importPlugins(url: string): Promise<Plugin[]> {
  let { default: exported } = (await import(url)) as { default?: unknown };
  // A module that was compiled to CommonJS has its default export one level down.
  if (isRecord(exported) && 'default' in exported) exported = exported.default;
  if (exported === undefined) throw new Error('it has no default export, which must be a plug-in or a list of them');
  const plugins: unknown[] = Array.isArray(exported) ? exported : [exported];
  for (const [index, plugin] of plugins.entries()) {
    const fault = faultOf(plugin);
    if (fault) throw new Error(`${Array.isArray(exported) ? `item ${index} of its` : 'its'} default export ${fault}`);
  }
  return plugins as Plugin[];
}
