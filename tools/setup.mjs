// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` each work on a fresh clone.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/** Resolves when the program has succeeded. Its output goes to standard error, which leaves results alone. */
function run(purpose, program, args, options = {}) {
  return new Promise((resolve) => {
    const fail = () => {
      console.error(`Could not ${purpose}.`);
      process.exit(1);
    };
    spawn(program, args, { stdio: ['ignore', 2, 2], ...options })
      .on('error', fail)
      .on('exit', (status) => (status === 0 ? resolve() : fail()));
  });
}

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`longhedge needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

const stampFile = 'node_modules/.longhedge-installed';
const stamp = () => createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');
const installed = existsSync('node_modules/.package-lock.json');
if (!installed || (existsSync(stampFile) && readFileSync(stampFile, 'utf8') !== stamp())) {
  console.error('Installing dependencies...');
  // No dependency needs its install script, and tfjs-node's would download TensorFlow.
  const args = [installed ? 'install' : 'ci', '--ignore-scripts', '--include=dev', '--loglevel=error'];
  await run('install the dependencies', 'npm', args, { shell: process.platform === 'win32' });
}
writeFileSync(stampFile, stamp());

if (!existsSync('packages/pipeline/dist')) console.error('Building...');
await Promise.all([
  run('compile the TypeScript', process.execPath, ['node_modules/typescript/bin/tsc', '--build']),
  run('build the kernel', process.execPath, ['packages/kernel/build.mjs', '--optional']),
]);
