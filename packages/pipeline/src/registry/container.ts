import { TOKENS, type Kind, type Plugin } from '@longhedge/core';
import type { Catalogue, CatalogueSource } from '@longhedge/engine';
import { Container, ContainerModule } from 'inversify';
import { PACKAGE_ROOT } from '../manifest.js';
import type { PluginSource } from './load.js';
import { findBuiltIn, settleNames } from './precedence.js';

function moduleOf({ plugins }: PluginSource): ContainerModule {
  return new ContainerModule(({ bind }) => {
    for (const plugin of plugins) {
      bind<Plugin>(TOKENS[plugin.kind])
        .toConstantValue(plugin)
        .when(({ name }) => name === undefined || name === plugin.type);
    }
  });
}

/** Binds each source as a container module. A plug-in answers to its kind's token, with its `type` as the name. */
export function createCatalogue(sources: readonly PluginSource[]): Catalogue {
  const container = new Container();
  container.load(...settleNames(sources).map(moduleOf));
  return {
    find: <K extends Kind>(kind: K, type: string) =>
      container.get<Plugin<K>>(TOKENS[kind], { name: type, optional: true }) ?? findBuiltIn(sources, kind, type),
    list: <K extends Kind>(kind: K) => container.getAll<Plugin<K>>(TOKENS[kind]),
  };
}

/** Tells worker threads how to load the same plug-ins. They run built JavaScript, even when this thread does not. */
export function catalogueSource(sources: readonly PluginSource[]): CatalogueSource {
  return {
    module: new URL('dist/registry/catalogue.js', PACKAGE_ROOT).href,
    argument: sources.map(({ name, url }) => ({ name, url })),
  };
}
