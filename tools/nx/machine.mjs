// Prints a digest of what, outside the repository, decides how the kernel is built and which tests run. Nx adds it to
// the cache key, so that a run in which a test skipped does not stand in for one in which it would run.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const VARIABLES = /^(LONGHEDGE_.*|FUZZ_.*|RUNS|CHROMIUM|.*CXX)$/;
const COMPILERS = ['c++', 'g++', 'clang', 'clang++', 'wasm-ld'];
const PROGRAMS = [...COMPILERS, 'redis-server', 'chromium', 'chromium-browser', 'google-chrome'];

const { env } = process;
const root = fileURLToPath(new URL('../..', import.meta.url));
const onPath = (name) => (env.PATH ?? '').split(delimiter).map((folder) => join(folder, name));
const filesIn = (folder) =>
  existsSync(folder) ? readdirSync(folder, { recursive: true }).map((name) => join(folder, name)) : [];

const variables = Object.entries(env).filter(([name]) => VARIABLES.test(name));
// A variable may name a program or a file, with flags after it.
const named = variables.map(([, value]) => value.trim().split(/\s+/)[0]).filter(Boolean);
const files = [
  ...[...PROGRAMS, ...named].map((name) => [name, ...onPath(name)].find(existsSync)),
  ...filesIn(env.LONGHEDGE_SHARED ?? join(root, '../shared')),
  ...filesIn(join(root, 'node_modules/@tensorflow/tfjs-node/lib')),
];
const stamps = files.filter(existsSync).map((file) => [file, statSync(file).size, statSync(file).mtimeMs]);
const facts = [process.version, process.platform, process.arch, variables.sort(), stamps.sort()];
console.log(createHash('sha256').update(JSON.stringify(facts)).digest('hex'));
