import type { Kind, Plugin } from '@longhedge/core';
import type { Catalogue } from '@longhedge/engine';
import { importPlugins } from './import.js';

/**
 * A catalogue that needs no container. Validation and worker threads use it, because loading inversify takes longer
 * than all else that they do to start.
 */
export function catalogueOf(sources: readonly { readonly plugins: readonly Plugin[] }[]): Catalogue {
  const plugins = [...new Set(sources.flatMap((source) => source.plugins))];
  const list = <K extends Kind>(kind: K): Plugin<K>[] =>
    plugins.filter((plugin) => plugin.kind === kind) as Plugin<K>[];
  return { list, find: (kind, type) => list(kind).find((plugin) => plugin.type === type) };
}

/** The catalogue of a worker thread, from the URLs of the modules that the main thread has loaded and checked. */
export default async function threadCatalogue(urls: readonly string[]): Promise<Catalogue> {
  return catalogueOf(await Promise.all(urls.map(async (url) => ({ plugins: await importPlugins(url) }))));
}
