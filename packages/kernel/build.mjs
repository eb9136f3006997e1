// Compiles the kernel with the C++ compiler on this machine. It downloads nothing.
//
//   node build.mjs [--optional] [--out FILE] [--arch x64|arm64] [--sanitize] [--emulate-widths]
//
// --optional        exit with 0 when it cannot be built, and leave the reason for the loader to show
// --arch            the target of a cross-compiler, which the variable CXX names
// --sanitize        with AddressSanitizer and UndefinedBehaviorSanitizer
// --emulate-widths  build every vector width from baseline instructions, so that any CPU can test them all
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs, promisify } from 'node:util';

const script = fileURLToPath(import.meta.url);
const sources = join(dirname(script), 'native');
const { values: options } = parseArgs({
  options: {
    optional: { type: 'boolean' },
    out: { type: 'string', default: join(dirname(script), 'build', 'kernel.node') },
    arch: { type: 'string', default: process.arch },
    sanitize: { type: 'boolean' },
    'emulate-widths': { type: 'boolean' },
  },
});
const target = resolve(options.out);
const [compiler, ...compilerFlags] = (process.env.CXX?.trim() || 'c++').split(/\s+/);
const run = (args) => promisify(execFile)(compiler, [...compilerFlags, ...args]);

const flags = ['-std=c++17', '-fPIC', '-fvisibility=hidden', '-Wall', '-Wextra'];
if (!options.optional) flags.push('-Werror');
if (options.sanitize) flags.push('-g', '-fsanitize=address,undefined', '-fno-sanitize-recover=all');
// Vectors wider than the CPU's never cross a file's boundary, so the calling convention for them does not matter.
if (options['emulate-widths']) flags.push('-DEMULATE_WIDTHS', '-Wno-psabi');

function units() {
  const path = (name, lanes, ...instructions) => [
    'rollout.cpp',
    options.sanitize ? '-O1' : '-O2',
    '-ffp-contract=fast',
    `-DCODE_PATH=${name}`,
    `-DLANES=${lanes}`,
    ...(options['emulate-widths'] ? [] : instructions),
  ];
  const folderOf = (name) => dirname(createRequire(script).resolve(`${name}/package.json`));
  const headers = ['-isystem', folderOf('node-addon-api'), '-isystem', join(folderOf('node-api-headers'), 'include')];
  const defines = ['-DNAPI_VERSION=8', '-DNAPI_CPP_EXCEPTIONS', '-DNODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS'];
  const wide = [path('avx2', 8, '-mavx2', '-mfma'), path('avx512', 16, '-mavx512f', '-mfma')];
  return [
    ['addon.cpp', '-O1', ...headers, ...defines],
    path('portable', 4),
    ...(options.arch === 'x64' || options['emulate-widths'] ? wide : []),
  ];
}

function fingerprint() {
  const hash = createHash('sha256').update(JSON.stringify([compiler, compilerFlags, process.platform, options.arch]));
  hash.update(flags.filter((flag) => flag !== '-Werror').join());
  for (const file of [script, ...readdirSync(sources).map((name) => join(sources, name))]) {
    hash.update(readFileSync(file));
  }
  return hash.digest('hex');
}

async function compile(scratch) {
  if (process.platform === 'win32') throw new Error('the native engine is for Linux and macOS');
  const outcomes = await Promise.allSettled(
    units().map(async ([file, ...own], index) => {
      const object = join(scratch, `${index}.o`);
      const { stderr } = await run([...flags, ...own, '-c', join(sources, file), '-o', object]);
      process.stderr.write(stderr);
      return object;
    }),
  );
  const failure = outcomes.find(({ status }) => status === 'rejected');
  if (failure) throw failure.reason;
  const lookup = process.platform === 'darwin' ? ['-undefined', 'dynamic_lookup'] : [];
  await run([...flags, '-shared', ...lookup, ...outcomes.map(({ value }) => value), '-o', join(scratch, 'linked')]);
  renameSync(join(scratch, 'linked'), target);
}

const [stampFile, failureFile] = [`${target}.stamp`, `${target}.failure`];
const stamp = fingerprint();
if (!existsSync(target) || !existsSync(stampFile) || readFileSync(stampFile, 'utf8') !== stamp) {
  mkdirSync(dirname(target), { recursive: true });
  const scratch = mkdtempSync(`${target}.building-`);
  try {
    await compile(scratch);
    await writeFile(stampFile, stamp);
    rmSync(failureFile, { force: true });
  } catch (error) {
    const reason = error.code === 'ENOENT' ? `no C++ compiler named ${compiler} was found` : undefined;
    rmSync(target, { force: true });
    await writeFile(failureFile, reason ?? (error.stderr === undefined ? error.message : `${compiler} failed on it`));
    console.error(`The native longhedge kernel was not built: ${reason ?? (error.stderr || error.message)}`);
    if (options.optional) console.error('longhedge still works, on the same kernel as WebAssembly, which is slower.');
    else process.exitCode = 1;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
