// The user's side: each way to install, tried in an empty folder.
import { existsSync, mkdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Results } from '@longhedge/core';
import { ROOT } from '../shared/folders.js';
import { demand, passed } from './log.js';
import { startDeadEnd } from './loopback.js';
import { readManifest } from './manifests.js';
import { run, type Place } from './processes.js';
import type { Registry } from './registry.js';
import { BUMPED } from './release.js';
import { MARKET, pipelineWith, PRICE, PRICER, UNHEDGED_RMSE } from './stranger.js';

function write(folder: string, files: Record<string, string>): void {
  for (const [file, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), text);
  }
}

function newProject(cwd: string, registry: Registry): void {
  write(cwd, { 'package.json': '{ "type": "module" }\n' });
  registry.serve(cwd);
}

/** Runs npm with install scripts on, and returns how often tfjs-node tried its download and was cut off. */
async function npm({ cwd, env }: Place, ...args: string[]): Promise<number> {
  const deadEnd = await startDeadEnd();
  const flags = ['--ignore-scripts=false', '--prefer-offline', '--no-audit', '--no-fund'];
  await run(`run npm ${args.join(' ')}`, ['npm', ...args, ...flags], { cwd, env: { ...env, ...deadEnd.env } });
  return deadEnd.attempts();
}

/** Trains a hedge in the stranger's market, demands that `expected` did the work, and returns the warnings. */
async function hedge(cwd: string, plugin: string, engine: string, expected = engine): Promise<string> {
  write(cwd, { 'pipeline.yaml': pipelineWith(plugin) });
  const out = `out-${engine}`;
  const args = ['run', 'pipeline.yaml', `--out=${out}`, `--engine=${engine}`, '--threads=2'];
  const { stderr } = await run(`run a pipeline in ${cwd}`, [join(cwd, 'node_modules/.bin/longhedge'), ...args], {
    cwd,
  });
  const [result] = (JSON.parse(readFileSync(join(cwd, out, 'results.json'), 'utf8')) as Results).runs;
  demand(result.engine === expected, `the run in ${cwd} took the ${result.engine} engine, and not ${expected}`);
  const rmse = result.steps.evaluate.rmse as number;
  demand(rmse < UNHEDGED_RMSE / 4, `the run in ${cwd} left an RMSE of ${rmse} on a claim that can be replicated`);
  demand(existsSync(join(cwd, out, 'report.html')), `the run in ${cwd} wrote no report`);
  return stderr;
}

/** Checks the packages' declarations too, which `skipLibCheck` would pass over. */
async function compile(cwd: string, program: string): Promise<void> {
  write(cwd, { 'program.ts': program });
  const tsc = [process.execPath, join(ROOT, 'node_modules/typescript/bin/tsc')];
  const flags = ['--strict', '--module', 'nodenext', '--skipLibCheck', 'false', '--skipDefaultLibCheck'];
  await run(`compile a TypeScript program in ${cwd}`, [...tsc, ...flags, 'program.ts'], { cwd });
}

export async function installFromGit(
  cwd: string,
  registry: Registry,
  repository: string,
  commit: string,
): Promise<void> {
  newProject(cwd, registry);
  await npm({ cwd }, 'install', `git+${pathToFileURL(repository).href}#${commit}`);
  const core = realpathSync(join(cwd, 'node_modules/@longhedge/core'));
  demand(core.endsWith('node_modules/longhedge/packages/core'), `the install from git took core from ${core}`);
  write(cwd, { 'coin-toss.js': MARKET });
  for (const engine of ['native', 'wasm']) await hedge(cwd, './coin-toss.js', engine);
  passed('installed from a git URL, it trains on the native and wasm engines with a plug-in file');
}

/** Installs with no compiler first, and then follows the advice that the run gives. */
export async function installFromRegistry(cwd: string, registry: Registry, bumped: string): Promise<void> {
  newProject(cwd, registry);
  const name = 'longhedge-coin-toss';
  const source = join(dirname(cwd), name);
  const manifest = { name, version: '1.0.0', type: 'module', peerDependencies: { '@longhedge/core': '*' } };
  write(source, { 'package.json': JSON.stringify({ ...manifest, exports: './index.js' }), 'index.js': MARKET });
  const env = { CXX: join(cwd, 'no-such-compiler') };
  const attempts = await npm({ cwd, env }, 'install', '--install-links', '@longhedge/pipeline', source);
  rmSync(source, { recursive: true });
  demand(attempts > 0, 'tfjs-node never tried its download, so the install was not tested against its failure');
  const { version } = readManifest(join(cwd, 'node_modules', BUMPED));
  demand(version === bumped, `@longhedge/pipeline came with ${BUMPED} ${version}, and not ${bumped}`);

  demand(!existsSync(join(cwd, 'node_modules/@tensorflow/tfjs')), 'all of TensorFlow.js came without tfjs-node');

  const warnings = await hedge(cwd, name, 'auto', 'wasm');
  demand(/wasm engine.*no C\+\+ compiler/.test(warnings), `the run did not say why it took wasm:\n${warnings}`);
  await hedge(cwd, name, 'tfjs');
  passed('with no compiler and no TensorFlow download, it installs, takes wasm and says why, and tfjs works');

  await npm({ cwd }, 'rebuild', '@longhedge/kernel');
  await hedge(cwd, name, 'native');
  passed(
    `installed from the registry, with ${BUMPED} ${version}, it trains on the native engine with a plug-in package`,
  );
}

export async function installPricer(cwd: string, registry: Registry): Promise<void> {
  newProject(cwd, registry);
  await npm({ cwd }, 'install', BUMPED);
  const lock = JSON.parse(readFileSync(join(cwd, 'package-lock.json'), 'utf8')) as { packages: object };
  const heavy = Object.keys(lock.packages).filter((path) => path.includes('@tensorflow/'));
  demand(heavy.length === 0, `${BUMPED} pulled in ${heavy.join(', ')}`);
  await compile(cwd, PRICER);
  const { stdout } = await run('price an option', [process.execPath, 'program.js'], { cwd });
  demand(Math.abs(Number(stdout) - PRICE) < 1e-8, `${BUMPED} priced at ${stdout.trim()} a call that is worth ${PRICE}`);
  passed(`${BUMPED} alone compiles under TypeScript and prices an option, without TensorFlow.js`);
}
