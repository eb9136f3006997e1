import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { MANIFEST } from '../manifest.js';

/** Before 22.13 and 23.5, these two lines of Node warn about each `require` of an ES module. */
const WARNS = /^(22\.12|23\.[0-4])\./;

/**
 * Loads modules and the built-in plug-ins, so that a later `import` finds them. `require` is quicker, as it reads each
 * file without four trips through the thread pool. It cannot join an `import` that is under way, so this is only for
 * the start of a process.
 */
export function preload(...modules: URL[]): void {
  if (!process.features.require_module || WARNS.test(process.versions.node)) return;
  const require = createRequire(import.meta.url);
  for (const name of [...modules.map((url) => fileURLToPath(url)), ...MANIFEST.longhedge.plugins]) require(name);
}
