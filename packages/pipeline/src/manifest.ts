import { readFileSync } from 'node:fs';

/** The folder of this package, which holds both `src` and `dist`. */
export const PACKAGE_ROOT = new URL('../', import.meta.url);

export const MANIFEST = JSON.parse(readFileSync(new URL('package.json', PACKAGE_ROOT), 'utf8')) as {
  readonly version: string;
  readonly longhedge: { readonly plugins: readonly string[] };
};
