// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` each work on a fresh clone.
//
// --light     only what the command needs: no optional package, and so neither Nx's binary nor tfjs-node
// --tools     only add the optional packages, if --light has left them out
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
const lightMark = 'node_modules/.longhedge-light';
const asked = (flag) => process.argv.includes(flag);

/** On Windows `npm` is a batch file, which only a shell can start. Within a script, npm says where its JavaScript is. */
function npm(purpose, args, options) {
  const script = process.env.npm_execpath ?? '';
  if (script.endsWith('npm-cli.js')) run(purpose, process.execPath, [script, ...args], options);
  else run(purpose, 'npm', args, { shell: process.platform === 'win32', ...options });
}

function install(light) {
  const stampFile = 'node_modules/.longhedge-installed';
  const stamp = () => createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');
  const installed = existsSync('node_modules/.package-lock.json') && existsSync(compiler);
  const wasLight = existsSync(lightMark);
  if (!installed || (wasLight && !light) || (existsSync(stampFile) && readFileSync(stampFile, 'utf8') !== stamp())) {
    console.error('Installing dependencies...');
    // A full install stays full.
    const omits = light && (!installed || wasLight);
    // No dependency needs its install script, and tfjs-node's would download TensorFlow.
    const flags = ['--ignore-scripts', '--include=dev', `--${omits ? 'omit' : 'include'}=optional`, '--loglevel=error'];
    npm('install the dependencies', [installed ? 'install' : 'ci', ...flags]);
    if (omits) writeFileSync(lightMark, '');
    else rmSync(lightMark, { force: true });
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

/** It does without Nx, because it also runs inside npm's install from git and inside `nx release`. */
function compilePackages() {
  const folders = readdirSync('packages')
    .map((name) => `packages/${name}`)
    .filter((folder) => existsSync(`${folder}/tsconfig.json`));
  run('compile the TypeScript', process.execPath, [compiler, '--build', ...folders]);
  folders.forEach(removeStaleOutput);
}

if (asked('--tools')) {
  if (existsSync(lightMark)) install(false);
} else if (!asked('--packages')) {
  install(asked('--light'));
  if (!existsSync('packages/pipeline/dist')) console.error('Building...');
  if (asked('--light')) {
    compilePackages();
    run('build the kernel', process.execPath, ['packages/kernel/build.mjs', '--optional']);
  } else {
    // Nx lists every task, even those from its cache, so its output is shown only on a failure.
    npm('build', ['run', 'build'], { stdio: ['ignore', 'pipe', 'pipe'], maxBuffer: Infinity });
  }
} else if (process.env.npm_lifecycle_event === 'prepare' && !existsSync(compiler)) {
  console.error('The development dependencies are not installed, so nothing was built.');
} else {
  compilePackages();
}
