import type { Kind, Plugin, PropertySchema } from '@longhedge/core';
import { MANIFEST } from '../manifest.js';

interface Source {
  readonly name: string;
  readonly plugins: readonly Plugin[];
}

/** Before the type of a built-in plug-in, it names that one whatever else has the type. */
const BUILT_IN = 'built-in/';

export const isBuiltIn = ({ name }: Pick<Source, 'name'>): boolean => MANIFEST.longhedge.plugins.includes(name);

const builtIns = (sources: readonly Source[]): Plugin[] => sources.filter(isBuiltIn).flatMap(({ plugins }) => plugins);

const qualified = <K extends Kind>(plugin: Plugin<K>): Plugin<K> => ({ ...plugin, type: BUILT_IN + plugin.type });

/** The built-in plug-in that a type such as `built-in/delta` names. */
export function findBuiltIn<K extends Kind>(sources: readonly Source[], kind: K, type: string): Plugin<K> | undefined {
  const plugin = builtIns(sources).find((each) => each.kind === kind && BUILT_IN + each.type === type);
  return plugin && qualified(plugin as Plugin<K>);
}

/** The built-in plug-ins whose types `source` takes for its own. One that it merely exports again is not among them. */
export function displacedBy(source: Source, sources: readonly Source[]): Plugin[] {
  if (isBuiltIn(source)) return [];
  return builtIns(sources).filter((builtIn) =>
    source.plugins.some((own) => own !== builtIn && own.kind === builtIn.kind && own.type === builtIn.type),
  );
}

/** A built-in plug-in whose defaults go on naming the built-in ones that they were written for. */
function withOwnDefaults(plugin: Plugin, displaced: readonly Plugin[]): Plugin {
  const settle = (property: PropertySchema): PropertySchema => {
    if (!property.names || property.default === undefined) return property;
    const rename = (type: unknown): unknown =>
      displaced.some((each) => each.kind === property.names && each.type === type) ? `${BUILT_IN}${type}` : type;
    const { default: value } = property;
    return { ...property, default: Array.isArray(value) ? value.map(rename) : rename(value) };
  };
  const entries = Object.entries(plugin.schema.properties).map(([name, property]) => [name, settle(property)]);
  return { ...plugin, schema: { ...plugin.schema, properties: Object.fromEntries(entries) } };
}

/** The sources with each plug-in once, under the type that it answers to: an outside one wins over a built-in one. */
export function settleNames<S extends Source>(sources: readonly S[]): S[] {
  const displaced = sources.flatMap((source) => displacedBy(source, sources));
  const seen = new Set<Plugin>();
  return sources.map((source) => {
    const plugins = source.plugins.filter((plugin) => !seen.has(plugin) && seen.add(plugin));
    if (!isBuiltIn(source) || displaced.length === 0) return { ...source, plugins };
    const settle = (plugin: Plugin): Plugin =>
      withOwnDefaults(displaced.includes(plugin) ? qualified(plugin) : plugin, displaced);
    return { ...source, plugins: plugins.map(settle) };
  });
}

/** A note for each built-in plug-in that an outside one has displaced. */
export function precedenceNotes(sources: readonly Source[]): string[] {
  return sources.flatMap((source) =>
    displacedBy(source, sources).map(
      ({ kind, type }) =>
        `the ${kind} "${type}" is the one from "${source.name}"; for the built-in one, write ${BUILT_IN}${type}`,
    ),
  );
}
