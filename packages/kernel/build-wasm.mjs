// Compiles kernel.wasm, which is committed so that an install needs no compiler.
//
//   node build-wasm.mjs [--check]
//
// --check  write nothing, and fail unless the committed file is what the source builds
//
// The bytes depend on the compiler's version. They are those of Debian 12's clang and lld, version 14. The variable
// WASM_CXX names another clang++.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const { values: options } = parseArgs({ options: { check: { type: 'boolean' } } });
const compiler = process.env.WASM_CXX || 'clang++';
const target = new URL('kernel.wasm', import.meta.url);

function run(...args) {
  const cwd = fileURLToPath(new URL('native', import.meta.url));
  const { status, error, stdout, stderr } = spawnSync(compiler, args, { cwd, encoding: 'utf8' });
  if (status === 0) return stdout;
  throw new Error(error ? `It needs clang and lld, and ${compiler} did not start.` : stderr);
}

const scratch = mkdtempSync(join(tmpdir(), 'longhedge-wasm-'));
try {
  const [object, linked] = [join(scratch, 'kernel.o'), join(scratch, 'kernel.wasm')];
  run(
    ...['--target=wasm32', '-std=c++17', '-O2', '-Wall', '-Wextra', '-Werror', '-fno-exceptions', '-ffp-contract=off'],
    ...['-msimd128', '-mbulk-memory', '-mnontrapping-fptoint', '-nostdlibinc', '-DCODE_PATH=portable', '-DLANES=4'],
    ...['-c', 'webassembly.cpp', '-o', object],
  );
  // Linked apart and without -O, or clang would add a pass of wasm-opt wherever it finds that. Stripped, it holds no path.
  run('--target=wasm32', '-nostdlib', '-Wl,--no-entry,--strip-all', object, '-o', linked);
  const bytes = readFileSync(linked);
  if (!options.check) writeFileSync(target, bytes);
  else if (!bytes.equals(readFileSync(target))) {
    const [version] = run('--version').split('\n');
    throw new Error(
      `kernel.wasm is not what ${version} builds. Run \`npm run build:wasm\` with clang 14, and commit it.`,
    );
  }
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true });
}
