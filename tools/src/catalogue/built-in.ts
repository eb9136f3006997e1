import { createRequire } from 'node:module';
import type { Plugin } from '@longhedge/core';

export interface BuiltIn {
  readonly plugin: Plugin;
  /** The name of its package. */
  readonly source: string;
}

/** The plug-ins of the packages that the runner always loads. */
export async function builtInPlugins(): Promise<BuiltIn[]> {
  const sources: string[] = createRequire(import.meta.url)('@longhedge/pipeline/package.json').longhedge.plugins;
  const modules = await Promise.all(sources.map((source) => import(source)));
  return sources.flatMap((source, i) => [modules[i].default].flat().map((plugin: Plugin) => ({ plugin, source })));
}
