// Runs the kernel's tests on builds that `npm test` does not cover: sanitized, every vector width, Clang, and arm64.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { transformSync } from '@swc/core';
import { findProgram, progress, runProgram, runTool, ToolError } from '../shared/command.js';
import { CACHE, ROOT } from '../shared/folders.js';
import { installNode } from './node.js';

const KERNEL = join(ROOT, 'packages', 'kernel');
const FOLDER = join(CACHE, 'kernel-checks');

/** The checks as plain JavaScript, since jest's own native parts cannot run under an emulator. */
function transpileChecks(): string {
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(join(FOLDER, 'package.json'), '{ "type": "module" }\n');
  for (const name of readdirSync(join(KERNEL, 'src'))) {
    const source = readFileSync(join(KERNEL, 'src', name), 'utf8');
    const { code } = transformSync(source, { jsc: { parser: { syntax: 'typescript' }, target: 'es2022' } });
    writeFileSync(join(FOLDER, name.replace(/\.ts$/, '.js')), code);
  }
  return join(FOLDER, 'standalone.fixture.js');
}

interface Variant {
  readonly compiler: string;
  readonly flags: readonly string[];
  /** Variables, and then the command that runs a script. */
  readonly node: readonly string[];
}

function sanitized(...flags: string[]): Variant {
  const compiler = findProgram('GCC', 'CXX', ['g++']);
  // Node itself is not instrumented, so the runtime is preloaded, with the library whose exceptions it intercepts.
  const preload = ['libasan.so', 'libstdc++.so'].map((library) =>
    runProgram(`find ${library}`, compiler, [`-print-file-name=${library}`]).trim(),
  );
  const node = [`LD_PRELOAD=${preload.join(' ')}`, 'ASAN_OPTIONS=detect_leaks=0', process.execPath];
  return { compiler, flags: ['--sanitize', ...flags], node };
}

function clang(...flags: string[]): Variant {
  return { compiler: findProgram('Clang', 'CLANG_CXX', ['clang++']), flags, node: [process.execPath] };
}

const VARIANTS: Readonly<Record<string, () => Variant>> = {
  sanitized: () => sanitized(),
  widths: () => sanitized('--emulate-widths'),
  clang: () => clang(),
  'clang-widths': () => clang('--emulate-widths'),
  arm64: () => ({
    compiler: findProgram('arm64 cross-compiler', 'ARM64_CXX', ['aarch64-linux-gnu-g++']),
    flags: ['--arch', 'arm64'],
    node: [
      findProgram('arm64 emulator', 'QEMU', ['qemu-aarch64']),
      ...['-cpu', 'cortex-a72', '-L', '/usr/aarch64-linux-gnu'],
      installNode('20.20.2', 'arm64'),
    ],
  }),
};

await runTool('check:kernel', () => {
  const { positionals } = parseArgs({ allowPositionals: true });
  const script = transpileChecks();
  for (const name of positionals.length > 0 ? positionals : Object.keys(VARIANTS)) {
    if (!Object.hasOwn(VARIANTS, name)) throw new ToolError(`the builds are ${Object.keys(VARIANTS).join(', ')}`, 2);
    const { compiler, flags, node } = VARIANTS[name]();
    const addon = join(FOLDER, `${name}.node`);
    progress(`Building and testing: ${name}`);
    const build = [`CXX=${compiler}`, process.execPath, join(KERNEL, 'build.mjs'), '--out', addon, ...flags];
    runProgram(`build ${name}`, 'env', build);
    process.stdout.write(
      runProgram(`pass the checks on ${name}`, 'env', [`LONGHEDGE_KERNEL=${addon}`, ...node, script]),
    );
  }
});
