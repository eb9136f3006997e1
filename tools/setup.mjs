// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` each work on a fresh clone.
//
// --packages  only compile the packages and clear out their stale output, as npm needs before it packs them
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/** Runs a program, and exits if it fails. Its output goes to standard error, which leaves results alone. */
function run(purpose, program, args, options = {}) {
  const { status, stdout, stderr } = spawnSync(program, args, { stdio: ['ignore', 2, 2], ...options });
  if (status === 0) return;
  console.error(`${stdout ?? ''}${stderr ?? ''}Could not ${purpose}.`);
  process.exit(1);
}

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`longhedge needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

const compiler = 'node_modules/typescript/bin/tsc';
const shell = process.platform === 'win32';

function install() {
  const stampFile = 'node_modules/.longhedge-installed';
  const stamp = () => createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');
  const installed = existsSync('node_modules/.package-lock.json') && existsSync(compiler);
  if (!installed || (existsSync(stampFile) && readFileSync(stampFile, 'utf8') !== stamp())) {
    console.error('Installing dependencies...');
    // No dependency needs its install script, and tfjs-node's would download TensorFlow.
    const args = [installed ? 'install' : 'ci', '--ignore-scripts', '--include=dev', '--loglevel=error'];
    run('install the dependencies', 'npm', args, { shell });
  }
  writeFileSync(stampFile, stamp());
}

/** tsc leaves the output of a source file that has been deleted or renamed. */
function removeStaleOutput(folder) {
  for (const file of readdirSync(`${folder}/dist`, { recursive: true })) {
    const source = file.replace(/\.(js|d\.ts)$/, '.ts');
    if (source !== file && !existsSync(`${folder}/src/${source}`)) rmSync(`${folder}/dist/${file}`, { force: true });
  }
}

if (!process.argv.includes('--packages')) {
  install();
  if (!existsSync('packages/pipeline/dist')) console.error('Building...');
  // Nx lists every task, even those from its cache, so its output is shown only on a failure.
  run('build', 'npm', ['run', 'build'], { shell, stdio: ['ignore', 'pipe', 'pipe'], maxBuffer: Infinity });
} else if (process.env.npm_lifecycle_event === 'prepare' && !existsSync(compiler)) {
  console.error('The development dependencies are not installed, so nothing was built.');
} else {
  const folders = readdirSync('packages')
    .map((name) => `packages/${name}`)
    .filter((folder) => existsSync(`${folder}/tsconfig.json`));
  // This runs inside npm's install from git and inside `nx release`, so it does without Nx.
  run('compile the TypeScript', process.execPath, [compiler, '--build', ...folders]);
  folders.forEach(removeStaleOutput);
}
