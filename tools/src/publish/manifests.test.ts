import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../shared/folders.js';
import { readManifest, readPackages } from './manifests.js';

const root = readManifest(ROOT);
const packages = readPackages(ROOT);

// npm does not read the workspaces of a package that it installs from git.
describe.each(['dependencies', 'optionalDependencies'] as const)("the root's %s", (field) => {
  const links = field === 'dependencies' ? packages.map(({ name, folder }) => [name, `file:${folder}`]) : [];
  const theirs = packages.flatMap((manifest) => Object.entries(manifest[field] ?? {}));
  const wanted = [...links, ...theirs.filter(([name]) => !name.startsWith('@longhedge/'))];

  test('are those of the packages, in the same ranges', () => {
    const specs = (entries: string[][]) => [...new Set(entries.map((entry) => entry.join('@')))].sort();
    expect(specs(Object.entries(root[field] ?? {}))).toEqual(specs(wanted));
  });
});

test('no package depends on a published copy of another, as a release outside its range would leave it', () => {
  const lock = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));
  const ours = Object.keys(lock.packages).filter((path) => path.includes('node_modules/@longhedge/'));
  expect(ours.length).toBeGreaterThanOrEqual(packages.length);
  expect(ours.filter((path) => !lock.packages[path].link)).toEqual([]);
});

describe.each(packages)('$name', ({ folder, files = [], scripts, publishConfig }) => {
  test('is built before it is packed, and is public', () => {
    expect(scripts?.prepack).toBe(root.scripts?.prepare.replace('tools/', '../../tools/'));
    expect(publishConfig).toEqual({ access: 'public' });
  });

  test('comes whole with an install from git', () => {
    const beyondDist = files.filter((file) => !/^!?dist\b/.test(file)).map((file) => `${folder}/${file}`);
    expect(root.files).toEqual(expect.arrayContaining(['packages/*/dist/**', ...beyondDist]));
  });
});
