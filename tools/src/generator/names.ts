import { TOKENS, type Kind, type Services } from '@longhedge/core';
import { getProjects, readJson, type Tree } from '@nx/devkit';
import { builtInPlugins } from '../catalogue/built-in.js';

export interface PluginOptions {
  readonly name?: string;
  readonly kind?: string;
  readonly packageName?: string;
  readonly skipInstall?: boolean;
}

export interface Names {
  readonly name: string;
  readonly kind: Kind;
  readonly packageName: string;
  readonly folder: string;
  /** The plug-in's export. The kind at its end keeps it clear of reserved words and of the templates' own names. */
  readonly identifier: string;
}

const NAME = /^(?=.{1,50}$)[a-z][a-z0-9]*(-[a-z0-9]+)*$/;
const PACKAGE_NAME = /^(?=.{1,214}$)(@[a-z0-9][a-z0-9._-]*\/)?[a-z0-9][a-z0-9._-]*$/;

/** Names that would clash with the entry point, with an import of the templates, or with a folder that tools ignore. */
const RESERVED = ['index', 'define', 'check', 'dist', 'build'];

/** A service of one of these names would take the place of the engine's own. */
const SERVICES: Readonly<Record<keyof Services, true>> = {
  scenarios: true,
  valuation: true,
  training: true,
  ledger: true,
  evaluation: true,
  histories: true,
  revaluation: true,
  threads: true,
  shards: true,
  files: true,
};

function refuseUnless(holds: unknown, message: string): asserts holds {
  if (!holds) throw new Error(message);
}

/** Works out every name of the new package, and throws when one is malformed or taken. */
export async function chooseNames(tree: Tree, options: PluginOptions): Promise<Names> {
  const { name = '', kind = '', packageName = `@longhedge/${name}` } = options;
  refuseUnless(
    NAME.test(name),
    `the name must be up to 50 lower-case letters, digits and hyphens, and start with a letter, such as my-model; it is "${name}"`,
  );
  refuseUnless(!RESERVED.includes(name), `the name "${name}" is reserved; choose another`);
  refuseUnless(Object.hasOwn(TOKENS, kind), `--kind must be one of ${Object.keys(TOKENS).join(', ')}; it is "${kind}"`);
  refuseUnless(PACKAGE_NAME.test(packageName), `--packageName must be a name that npm allows; it is "${packageName}"`);

  const folder = `packages/${name}`;
  refuseUnless(!tree.exists(folder), `${folder} already exists; choose another name`);
  for (const { root } of getProjects(tree).values()) {
    const manifest = `${root}/package.json`;
    const taken = tree.exists(manifest) && readJson(tree, manifest).name === packageName;
    refuseUnless(!taken, `${packageName} is already the package in ${root}; choose another name or --packageName`);
  }
  const rival = (await builtInPlugins()).find(({ plugin }) => plugin.kind === kind && plugin.type === name);
  refuseUnless(!rival, `${rival?.source} already has a ${kind} named "${name}"; choose another name`);
  const isBuiltIn = kind === 'service' && Object.hasOwn(SERVICES, name);
  refuseUnless(!isBuiltIn, `the engine already has a service named "${name}"; choose another name`);

  const words = name.endsWith(`-${kind}`) ? name : `${name}-${kind}`;
  const identifier = words.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  return { name, kind: kind as Kind, packageName, folder, identifier };
}
