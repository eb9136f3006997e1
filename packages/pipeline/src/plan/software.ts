import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { digestOf } from '../inputs/files.js';
import { PACKAGE_ROOT } from '../manifest.js';
import type { PluginSource } from '../registry/load.js';
import { displacedBy, isBuiltIn } from '../registry/precedence.js';

/** A plug-in package or file that is not built in. Its digest does not depend on where it lies. */
export interface PluginFingerprint {
  readonly name: string;
  readonly digest: string;
}

/** The code that a run's numbers depend on. */
export interface Software {
  /** The version of each longhedge package. */
  readonly packages: Readonly<Record<string, string>>;
  readonly plugins: readonly PluginFingerprint[];
}

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly dependencies?: Readonly<Record<string, string>>;
}

const IMPORT = /\b(?:from|import|require)\s*\(?\s*['"`]([^'"`\n]+)['"`]/g;
const isPath = (name: string): boolean => /^\.\.?([/\\]|$)/.test(name) || isAbsolute(name);

/** The `package.json` that a module at `file` finds for the package or subpath `name`. */
function manifestOf(name: string, file: string): string | undefined {
  const folder = name.split('/', name.startsWith('@') ? 2 : 1).join('/');
  const places = (createRequire(file).resolve.paths(folder) ?? []).map((path) => join(path, folder, 'package.json'));
  const found = places.find((place) => existsSync(place));
  return found && realpathSync(found);
}

const readManifest = (path: string): Manifest => JSON.parse(readFileSync(path, 'utf8')) as Manifest;

function packageVersions(path: string, versions: Record<string, string> = {}): Record<string, string> {
  const { name, version, dependencies = {} } = readManifest(path);
  versions[name] = version;
  for (const other of Object.keys(dependencies)) {
    // The report's version is left out, since it affects no result.
    if (!other.startsWith('@longhedge/') || other === '@longhedge/report' || other in versions) continue;
    const found = manifestOf(other, path);
    if (found) packageVersions(found, versions);
  }
  return versions;
}

/** What an import stands for: a local file, or a package's version. */
function follow(name: string, file: string): { file?: string; version?: string } {
  try {
    if (name.startsWith('file:')) return { file: realpathSync(fileURLToPath(name)) };
    if (isPath(name) || name.startsWith('#')) return { file: createRequire(file).resolve(name) };
    const manifest = isBuiltin(name) || name.startsWith('@longhedge/') ? undefined : manifestOf(name, file);
    return { version: manifest && `${name}@${readManifest(manifest).version}` };
  } catch {
    // Text that only looks like an import, in a comment or a string.
    return {};
  }
}

/** Covers the module, the local files that it imports by a literal name, and the versions of the packages. */
function digestOfSource({ name, url }: PluginSource): string {
  const files = new Set([fileURLToPath(url)]);
  const parts: (string | undefined)[] = [];
  for (const file of files) {
    const bytes = readFileSync(file);
    parts.push(digestOf(bytes));
    for (const [, imported] of bytes.toString().matchAll(IMPORT)) {
      const found = follow(imported, file);
      if (found.file && isAbsolute(found.file)) files.add(found.file);
      if (found.version) parts.push(found.version);
    }
  }
  if (!isPath(name)) parts.push(ownVersion(dirname(fileURLToPath(url))));
  return digestOf(JSON.stringify(parts));
}

function ownVersion(folder: string): string | undefined {
  const path = join(folder, 'package.json');
  const version = existsSync(path) ? readManifest(path).version : undefined;
  return version ?? (dirname(folder) === folder ? undefined : ownVersion(dirname(folder)));
}

function textsIn(value: unknown): unknown[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

/** The digest that each module had at first. Node loads a module once, whatever becomes of its file. */
const firstDigests = new Map<string, string>();

/** The longhedge packages and the plug-ins, as they are on this machine. */
export class Installation {
  readonly packages = packageVersions(fileURLToPath(new URL('package.json', PACKAGE_ROOT)));
  /** The names of the plug-ins that have changed since this process loaded them. */
  readonly changed: string[] = [];
  private readonly prints = new Map<PluginSource, PluginFingerprint>();

  constructor(readonly sources: readonly PluginSource[]) {
    for (const source of sources.filter((each) => !isBuiltIn(each))) {
      const [{ name, url }, digest] = [source, digestOfSource(source)];
      this.prints.set(source, { name, digest });
      if (!firstDigests.has(url)) firstDigests.set(url, digest);
      if (firstDigests.get(url) !== digest) this.changed.push(name);
    }
  }

  /** What settings need: the packages, and the plug-ins whose types they mention anywhere. */
  softwareFor(settings: unknown, sources = this.sources): Software {
    const texts = new Set(textsIn(settings));
    // Settings do not name the services that their steps reach.
    const used = sources.filter(({ plugins }) =>
      plugins.some(({ kind, type }) => kind === 'service' || texts.has(type)),
    );
    return { packages: this.packages, plugins: used.flatMap((source) => this.prints.get(source) ?? []) };
  }

  /** The sources for a job that needs `needed`. A plug-in that the job does not name displaces no built-in one. */
  sourcesFor(needed: Software): readonly PluginSource[] {
    const isNamed = (source: PluginSource): boolean =>
      needed.plugins.some(({ digest }) => digest === this.prints.get(source)?.digest);
    return this.sources.filter((source) => isNamed(source) || displacedBy(source, this.sources).length === 0);
  }

  /** How this installation falls short of `needed`, in words that follow "it". */
  shortfall(needed: Software): string | undefined {
    for (const name of Object.keys({ ...this.packages, ...needed.packages })) {
      const [own = 'none', other = 'none'] = [this.packages[name], needed.packages[name]];
      if (own !== other) return `has ${name} in version ${own}, and the run was made by version ${other}`;
    }
    const prints = [...this.prints.values()];
    const lacking = needed.plugins.find(({ digest }) => !prints.some((own) => own.digest === digest));
    if (!lacking) return undefined;
    const stem = (name: string): string | undefined => name.split(/[/\\]/).at(-1);
    return prints.some(({ name }) => stem(name) === stem(lacking.name))
      ? `has the plug-in ${lacking.name} with other content or in another version`
      : `was not started with the plug-in ${lacking.name}`;
  }
}
