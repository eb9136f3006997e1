import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

type Ranges = Readonly<Record<string, string>>;

/** Paths of files, nested under any names and conditions. */
export type Targets = string | { readonly [name: string]: Targets };

/** The fields of a package.json that bear on publishing. */
export interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly exports?: Targets;
  readonly bin?: Targets;
  readonly files?: readonly string[];
  readonly scripts?: Readonly<Record<string, string>>;
  readonly publishConfig?: Readonly<Record<string, string>>;
  readonly dependencies?: Ranges;
  readonly optionalDependencies?: Ranges;
  readonly peerDependencies?: Ranges;
}

export function readManifest(folder: string): Manifest {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Manifest;
}

/** The published packages of the repository at `root`. Each `folder` is relative to it. */
export function readPackages(root: string): (Manifest & { readonly folder: string })[] {
  return readdirSync(join(root, 'packages'))
    .map((name) => `packages/${name}`)
    .filter((folder) => existsSync(join(root, folder, 'package.json')))
    .map((folder) => ({ ...readManifest(join(root, folder)), folder }));
}
