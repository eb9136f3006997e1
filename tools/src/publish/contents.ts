import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import ts from 'typescript';
import type { Manifest, Targets } from './manifests.js';

/** The text of each file of a package, by its path within the package. */
export type Contents = ReadonlyMap<string, string>;

const UNWANTED = /\.(test|fixture)\.|\.tsbuildinfo$|\.node$|^(src|build|node_modules)\//;

function pathsIn(targets: Targets = {}): string[] {
  return typeof targets === 'string' ? [posix.normalize(targets)] : Object.values(targets).flatMap(pathsIn);
}

function importFaults(file: string, contents: Contents, manifest: Manifest): string[] {
  const declared = { ...manifest.dependencies, ...manifest.optionalDependencies, ...manifest.peerDependencies };
  const { importedFiles } = ts.preProcessFile(contents.get(file) ?? '', true, true);
  return importedFiles.flatMap(({ fileName }) => {
    if (fileName.startsWith('.')) {
      const target = posix.join(posix.dirname(file), fileName);
      const shipped = contents.has(file.endsWith('.d.ts') ? target.replace(/\.js$/, '.d.ts') : target);
      return shipped ? [] : [`${file} imports ${fileName}, which is missing`];
    }
    const name = fileName.split('/', fileName.startsWith('@') ? 2 : 1).join('/');
    const known = isBuiltin(fileName) || name === manifest.name || name in declared;
    return known ? [] : [`${file} imports ${name}, which is not a dependency`];
  });
}

/** What is wrong with a package as published. `hasSource` says whether its folder in the repository holds a path. */
export function contentFaults(contents: Contents, hasSource: (path: string) => boolean): string[] {
  const manifest = JSON.parse(contents.get('package.json') ?? '{}') as Manifest;
  const files = [...contents.keys()];
  const compiled = files.filter((file) => /^dist\/.*\.js$/.test(file));
  const needed = new Set([
    ...['package.json', 'README.md', 'LICENSE'],
    ...pathsIn(manifest.exports),
    ...pathsIn(manifest.bin),
    ...compiled.map((file) => file.replace(/js$/, 'd.ts')),
  ]);
  const stale = compiled.filter((file) => !hasSource(file.replace(/^dist(.*)js$/, 'src$1ts')));
  return [
    ...[...needed].filter((file) => !contents.get(file)).map((file) => `${file} is missing`),
    ...files.filter((file) => UNWANTED.test(file)).map((file) => `${file} should not be published`),
    ...stale.map((file) => `${file} has no source`),
    ...files
      .filter((file) => /\.([cm]?js|d\.ts)$/.test(file))
      .flatMap((file) => importFaults(file, contents, manifest)),
  ];
}
