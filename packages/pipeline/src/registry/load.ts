import { existsSync, realpathSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Plugin } from '@longhedge/core';
import { isWindowsRooted, missingFile, resolvePath } from '../base/paths.js';
import { MANIFEST } from '../manifest.js';
import { messageOf } from '../base/text.js';
import { importPlugins } from './import.js';
import { isBuiltIn } from './precedence.js';

/** A package or a file, with the plug-ins that it adds. */
export interface PluginSource {
  /** As the user wrote it. */
  readonly name: string;
  readonly url: string;
  readonly plugins: readonly Plugin[];
}

function locateFile(path: string, written = path): string {
  if (!existsSync(path)) throw new Error(missingFile(written, path));
  if (statSync(path).isDirectory()) throw new Error(`${path} is a folder; name the JavaScript file in it`);
  return pathToFileURL(realpathSync(path)).href;
}

/** The URL that `import name` would load from a module in `directory`. */
async function locate(name: string, directory: string): Promise<string> {
  if (/^\.\.?([/\\]|$)/.test(name) || isAbsolute(name) || isWindowsRooted(name)) {
    return locateFile(resolvePath(directory, name), name);
  }
  if (URL.canParse(name)) throw new Error('a plug-in is an npm package or the path of a file, and not a URL');
  const parent = pathToFileURL(join(directory, 'pipeline.yaml')).href;
  const { resolve: resolveImport } = await import('import-meta-resolve');
  try {
    return resolveImport(name, parent);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ERR_PACKAGE_PATH_NOT_EXPORTED') return locateFile(createRequire(parent).resolve(name));
    if (code !== 'ERR_MODULE_NOT_FOUND') throw error;
    const advice = existsSync(join(directory, name)) ? `; for the file of that name, write ./${name}` : '';
    throw new Error(`no such package is installed in or above ${directory}${advice}`, { cause: error });
  }
}

/** Node looks for a plug-in's imports from the plug-in's own folder, and not from that of longhedge. */
function coreAdvice(error: unknown): string {
  if (!/Cannot find (package|module) '@longhedge\/core['/]/.test(messageOf(error))) return '';
  const folder = dirname(dirname(fileURLToPath(import.meta.resolve('@longhedge/core'))));
  return `; link it, by running this in the plug-in's folder: npm install --prefix . "${folder}"`;
}

/** Looks `name` up from `directory`, or else from this package. */
async function loadSource(name: string, directory?: string): Promise<PluginSource> {
  try {
    const url = directory === undefined ? import.meta.resolve(name) : await locate(name, directory);
    return { name, url, plugins: await importPlugins(url) };
  } catch (error) {
    throw new Error(`cannot load the plug-in "${name}": ${messageOf(error)}${coreAdvice(error)}`, { cause: error });
  }
}

/**
 * Adds a source. A plug-in that another source merely exports again is the same plug-in, and is kept once. An outside
 * plug-in may have the type of a built-in one, which `settleNames` resolves.
 */
function admit(sources: PluginSource[], source: PluginSource, refuse: (message: string) => void): void {
  const plugins: Plugin[] = [];
  sources.push({ ...source, plugins });
  const peers = sources.filter((other) => isBuiltIn(other) === isBuiltIn(source));
  for (const plugin of source.plugins) {
    if (sources.some((other) => other.plugins.includes(plugin))) continue;
    const { kind, type } = plugin;
    const owner = peers.find((other) => other.plugins.some((rival) => rival.kind === kind && rival.type === type));
    if (!owner) plugins.push(plugin);
    else refuse(`the ${kind} "${type}" is defined by both "${owner.name}" and "${source.name}"; rename one of them`);
  }
}

/** Loads the built-in packages, and then `names` as seen from `directory`. `report` gets the index of a faulty name. */
export async function loadPlugins(
  names: readonly string[],
  directory: string,
  report: (index: number, message: string) => void,
): Promise<PluginSource[]> {
  const sources: PluginSource[] = [];
  const builtIn = MANIFEST.longhedge.plugins.map((name) => loadSource(name));
  for (const source of await Promise.all(builtIn)) {
    admit(sources, source, (message) => {
      throw new Error(message);
    });
  }
  for (const [index, name] of names.entries()) {
    if (isBuiltIn({ name })) continue;
    try {
      admit(sources, await loadSource(name, directory), (message) => report(index, message));
    } catch (error) {
      report(index, messageOf(error));
    }
  }
  return sources;
}
