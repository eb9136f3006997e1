import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PLANS } from './cases.fixture.js';
import { CHECKS, runBlock, SHARED_CHECKS } from './checks.fixture.js';
import { loadKernel } from './kernel.js';
import { loadWebAssemblyKernel } from './webassembly.js';

function built() {
  try {
    return loadKernel();
  } catch {
    return undefined;
  }
}

const kernel = built();

describe.each(kernel?.codePaths ?? ['portable'])('%s', (codePath) => {
  for (const [name, check] of CHECKS) testNeeding('the compiled kernel', kernel)(name, () => check(kernel, codePath));
});

describe('WebAssembly', () => {
  for (const [name, check] of SHARED_CHECKS) test(name, () => check(loadWebAssemblyKernel(), 'portable'));

  testNeeding('the compiled kernel', kernel)('agrees with native in the wealth and the gradient', () => {
    for (const plan of Object.values(PLANS)) {
      const native = runBlock(kernel, kernel.codePaths[0], plan);
      const wasm = runBlock(loadWebAssemblyKernel(), 'portable', plan);
      for (const name of ['wealth', 'gradient']) {
        const gaps = native[name].map((value, i) => value - wasm[name][i]);
        expect(Math.hypot(...gaps)).toBeLessThan(1e-5 * Math.hypot(...native[name]));
      }
    }
  });
});

describe('without a working kernel', () => {
  const folder = mkdtempSync(join(tmpdir(), 'longhedge-kernel-'));
  const file = join(folder, 'kernel.node');
  const original = process.env.LONGHEDGE_KERNEL ?? '';
  beforeEach(() => (process.env.LONGHEDGE_KERNEL = file));
  afterAll(() => {
    process.env.LONGHEDGE_KERNEL = original;
    rmSync(folder, { recursive: true });
  });

  test('an install without a compiler succeeds, and loading says why there is no kernel', () => {
    const build = (...flags) =>
      spawnSync(process.execPath, [fileURLToPath(new URL('../build.mjs', import.meta.url)), '--out', file, ...flags], {
        env: { ...process.env, CXX: 'absent-compiler' },
      });
    expect(build().status).toBe(1);
    expect(build('--optional').status).toBe(0);
    expect(loadKernel).toThrow('the kernel is not built (no C++ compiler named absent-compiler was found)');
  });

  test('a damaged file is an error of one line', () => {
    writeFileSync(file, 'not a library');
    expect(loadKernel).toThrow(/^the kernel does not load \(.*\)$/);
  });
});
