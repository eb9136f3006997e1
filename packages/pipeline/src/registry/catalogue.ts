import type { Kind, Plugin } from '@longhedge/core';
import type { Catalogue } from '@longhedge/engine';
import { importPlugins } from './import.js';
import type { PluginSource } from './load.js';
import { findBuiltIn, settleNames } from './precedence.js';

type Source = Pick<PluginSource, 'name' | 'plugins'>;

/**
 * A catalogue that needs no container. Validation and worker threads use it, because loading inversify takes longer
 * than all else that they do to start.
 */
export function catalogueOf(sources: readonly Source[]): Catalogue {
  const plugins = settleNames(sources).flatMap((source) => source.plugins);
  const list = <K extends Kind>(kind: K): Plugin<K>[] =>
    plugins.filter((plugin) => plugin.kind === kind) as Plugin<K>[];
  return {
    list,
    find: (kind, type) => list(kind).find((plugin) => plugin.type === type) ?? findBuiltIn(sources, kind, type),
  };
}

/** The catalogue of a worker thread, from the modules that the main thread has loaded and checked. */
export default async function threadCatalogue(
  modules: readonly Pick<PluginSource, 'name' | 'url'>[],
): Promise<Catalogue> {
  const load = async ({ name, url }: (typeof modules)[number]): Promise<Source> => ({
    name,
    plugins: await importPlugins(url),
  });
  return catalogueOf(await Promise.all(modules.map(load)));
}
