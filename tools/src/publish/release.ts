// The maintainer's side: the commands of docs/releasing.md, in a copy of the repository.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '../shared/folders.js';
import { contentFaults, type Contents } from './contents.js';
import { demand, passed } from './log.js';
import { requireLoopback } from './loopback.js';
import { readPackages } from './manifests.js';
import { run } from './processes.js';
import type { Registry } from './registry.js';

export const BUMPED = '@longhedge/market-models';

const GIT_SETTINGS = {
  'user.name': 'check',
  'user.email': 'check@example.invalid',
  'commit.gpgSign': 'false',
  'tag.gpgSign': 'false',
};

async function git(cwd: string, ...args: string[]): Promise<string> {
  return (await run(`run git ${args.join(' ')}`, ['git', ...args], { cwd })).stdout.trim();
}

/** Makes `copy` a repository that holds one commit of `root`, with no tags and no remote. Returns the commit. */
export async function copyRepository(root: string, ref: string, copy: string): Promise<string> {
  const commit = await git(root, 'rev-parse', '--verify', '--end-of-options', `${ref}^{commit}`);
  await git(dirname(copy), 'init', '--initial-branch=main', copy);
  await git(copy, 'fetch', '--no-tags', '--update-shallow', root, commit);
  await git(copy, 'reset', '--hard', commit);
  for (const setting of Object.entries(GIT_SETTINGS)) await git(copy, 'config', ...setting);
  return commit;
}

/** With the same lock file, copying this checkout's dependencies is much quicker than installing them. */
async function installCopy(cwd: string): Promise<void> {
  const lock = (root: string): string => readFileSync(join(root, 'package-lock.json'), 'utf8');
  if (lock(cwd) !== lock(ROOT)) {
    await run('install the copy', ['npm', 'ci', '--ignore-scripts', '--include=dev', '--prefer-offline'], { cwd });
    return;
  }
  // The links to the workspaces are relative, so the copied ones point into the copy.
  for (const folder of ['.', ...readPackages(cwd).map((manifest) => manifest.folder)]) {
    const modules = join(ROOT, folder, 'node_modules');
    if (existsSync(modules)) await run('copy the dependencies', ['cp', '-RH', modules, folder], { cwd });
  }
}

async function nxRelease(cwd: string, ...args: string[]): Promise<void> {
  const env = { NX_DAEMON: 'false', NX_TUI: 'false', NX_ISOLATE_PLUGINS: 'false' };
  await run(`run nx release ${args.join(' ')}`, [join(cwd, 'node_modules/.bin/nx'), 'release', ...args], { cwd, env });
}

async function publish(cwd: string, registry: Registry, ...args: string[]): Promise<void> {
  const { stdout } = await run("read npm's settings", ['npm', 'config', 'get', '@longhedge:registry'], { cwd });
  for (const url of [stdout.trim(), registry.url]) requireLoopback(url, readPackages(cwd));
  await nxRelease(cwd, 'publish', `--registry=${registry.url}`, ...args);
}

async function download(url: string, scratch: string): Promise<Contents> {
  const cwd = mkdtempSync(join(scratch, 'tarball-'));
  writeFileSync(join(cwd, 'package.tgz'), new Uint8Array(await (await fetch(url)).arrayBuffer()));
  await run(`unpack ${url}`, ['tar', '-xzf', 'package.tgz'], { cwd });
  const path = (file: string): string => join(cwd, 'package', file);
  const files = readdirSync(path(''), { recursive: true, encoding: 'utf8' });
  return new Map(
    files.filter((file) => statSync(path(file)).isFile()).map((file) => [file, readFileSync(path(file), 'utf8')]),
  );
}

/** Publishes every package from an unbuilt copy, and inspects what the registry then serves. */
export async function publishAll(copy: string, registry: Registry): Promise<void> {
  registry.serve(copy);
  await git(copy, 'commit', '--message=Use the loopback registry', '.npmrc');
  await installCopy(copy);
  // What a deleted source file leaves behind in a maintainer's checkout.
  mkdirSync(join(copy, 'packages/core/dist'));
  writeFileSync(join(copy, 'packages/core/dist/left-behind.js'), 'export {};\n');
  // One at a time, since the first to be packed builds them all.
  await publish(copy, registry, '--first-release', '--parallel=1');

  const packages = readPackages(copy);
  const faults: string[] = [];
  for (const { name, version, folder } of packages) {
    const url = (await registry.tarballs(name)).get(version);
    const found = url
      ? contentFaults(await download(url, dirname(copy)), (path) => existsSync(join(copy, folder, path)))
      : [`${version} was not published`];
    faults.push(...found.map((fault) => `${name}: ${fault}`));
  }
  demand(faults.length === 0, `the published packages are faulty:\n${faults.join('\n')}`);
  passed(`${packages.length} packages are published, with all that they need and nothing else`);
}

/** Releases a patch of one package, and returns its new version. */
export async function releaseOne(copy: string, registry: Registry): Promise<string> {
  const before = new Set(readPackages(copy).map(({ name, version }) => `${name}@${version}`));
  await nxRelease(copy, 'patch', `--projects=${BUMPED}`, '--skip-publish');
  await publish(copy, registry, `--projects=${BUMPED}`);

  const [onDisk, published]: string[][] = [[], []];
  for (const { name, version } of readPackages(copy)) {
    onDisk.push(`${name}@${version}`);
    published.push(...[...(await registry.tarballs(name)).keys()].map((each) => `${name}@${each}`));
  }
  const news = (releases: string[]): string => releases.filter((release) => !before.has(release)).join(', ');
  const version = readPackages(copy).find(({ name }) => name === BUMPED)?.version ?? '';
  const outcomes = { bumped: news(onDisk), published: news(published), tagged: await git(copy, 'tag') };
  for (const [verb, actual] of Object.entries(outcomes)) {
    demand(actual === `${BUMPED}@${version}`, `releasing ${BUMPED} alone ${verb} ${actual || 'nothing'}`);
  }
  const changes = await git(copy, 'status', '--porcelain');
  demand(changes === '', `the release left changes uncommitted:\n${changes}`);
  passed(`${BUMPED} ${version} is bumped, tagged and published alone`);
  return version;
}
