import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { findProgram, progress, runProgram, ToolError } from '../shared/command.js';
import type { Library } from './library.js';

/** The path of an installed package's package.json. */
export function findManifest(name: string): string {
  try {
    return createRequire(import.meta.url).resolve(`${name}/package.json`);
  } catch {
    // npm drops an optional package whose install script fails, as tfjs-node's does behind a firewall.
    throw new ToolError(`${name} is not installed; run "npm ci --ignore-scripts" first`);
  }
}

/** Compiles tfjs-node's binding to where that package looks for it, unless the same build is there already. */
export function compileBinding(manifest: string, library: Library): string {
  const locator = createRequire(manifest)('@mapbox/node-pre-gyp') as { find(manifest: string): string };
  const binding = locator.find(manifest);
  const sources = join(dirname(manifest), 'binding');
  const args = [
    ...['-std=c++17', '-O2', '-shared', '-fPIC', '-DNAPI_VERSION=8', '-DNODE_GYP_MODULE_NAME=tfjs_binding'],
    ...['-I', join(dirname(findManifest('node-api-headers')), 'include'), '-I', library.headers],
    ...readdirSync(sources).flatMap((file) => (file.endsWith('.cc') ? [join(sources, file)] : [])),
    ...[...library.files, '-Xlinker', '-rpath', '-Xlinker', library.folder],
  ];

  const record = `${binding}.arguments.json`;
  const wanted = JSON.stringify(args);
  if (existsSync(binding) && existsSync(record) && readFileSync(record, 'utf8') === wanted) return binding;

  const compiler = findProgram('C++ compiler', 'CXX', ['c++', 'g++', 'clang++']);
  progress(`Compiling the binding against ${library.folder}`);
  mkdirSync(dirname(binding), { recursive: true });
  runProgram('compile the binding', compiler, [...args, '-o', `${binding}.partial`]);
  renameSync(`${binding}.partial`, binding);
  writeFileSync(record, wanted);
  return binding;
}
