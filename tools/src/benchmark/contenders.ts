import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findPython, progress, runProgram } from '../shared/command.js';
import { BUILT, CACHE, ROOT } from '../shared/folders.js';

/** Each peer, with the framework that names its requirements file and its virtual environment. */
const FRAMEWORKS = { 'torch-eager': 'torch', 'torch-compile': 'torch', jax: 'jax', 'tensorflow-xla': 'tensorflow' };

type PeerName = keyof typeof FRAMEWORKS;
const OURS = ['native', 'native-1', 'wasm', 'tfjs-wasm', 'tfjs-node'] as const;
export type ContenderName = (typeof OURS)[number] | PeerName;
export const CONTENDERS: readonly ContenderName[] = [...OURS, ...(Object.keys(FRAMEWORKS) as PeerName[])];

/** The contenders, and the two processes of time to quality. */
export type ProcessName = ContenderName | 'referee' | 'jax-correction';

export function isPeer(name: string): name is PeerName {
  return Object.hasOwn(FRAMEWORKS, name);
}

const environmentOf = (framework: string): string => join(CACHE, 'peers', framework);
const pythonOf = (framework: string): string => join(environmentOf(framework), 'bin/python');

/** Installs a framework unless its pinned versions are there already. Returns its Python and those pins. */
export function installFramework(framework: string): { readonly python: string; readonly pins: string[] } {
  const requirements = join(ROOT, `tools/peers/requirements-${framework}.txt`);
  const wanted = readFileSync(requirements, 'utf8');
  const [folder, python] = [environmentOf(framework), pythonOf(framework)];
  const record = join(folder, 'installed.txt');
  if (!existsSync(record) || !existsSync(python) || readFileSync(record, 'utf8') !== wanted) {
    progress(`Installing ${framework} into ${folder}`);
    const system = findPython();
    rmSync(folder, { recursive: true, force: true });
    runProgram('create a virtual environment', system, ['-m', 'venv', folder]);
    runProgram(`install ${framework}`, python, ['-m', 'pip', 'install', '--quiet', '--requirement', requirements]);
    writeFileSync(record, wanted);
  }
  return { python, pins: wanted.split('\n').filter((line) => /^\w/.test(line)) };
}

/** Makes a contender ready to start. Returns the pins of the Python packages that it runs on. */
export function install(name: ContenderName): string[] {
  if (isPeer(name)) return installFramework(FRAMEWORKS[name]).pins;
  if (name === 'tfjs-node') {
    progress("Checking tfjs-node's binding");
    runProgram('build tfjs-node', process.execPath, [join(BUILT, 'tfjs-node/build.js')]);
  }
  return [];
}

export interface Launch {
  readonly program: string;
  readonly args: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
}

/** How to start a contender. `scratch` is an empty folder for compilers' caches, so that each process starts cold. */
export function launchOf(name: ProcessName, scratch: string): Launch {
  if (!isPeer(name) && name !== 'jax-correction') {
    const script = join(BUILT, `benchmark/ours/${name === 'referee' ? name : 'contender'}.js`);
    return { program: process.execPath, args: ['--conditions=longhedge-tools', script, name] };
  }
  return {
    program: pythonOf(isPeer(name) ? FRAMEWORKS[name] : 'jax'),
    args: [join(ROOT, 'tools/peers/contender.py'), name],
    env: {
      TMPDIR: scratch,
      TORCHINDUCTOR_CACHE_DIR: scratch,
      JAX_ENABLE_COMPILATION_CACHE: 'false',
      // Otherwise glibc hands the activations back after each update, and the next one faults their pages in again.
      MALLOC_MMAP_THRESHOLD_: String(2 ** 30),
      MALLOC_TRIM_THRESHOLD_: String(2 ** 30),
    },
  };
}
