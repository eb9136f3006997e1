// `npm test` runs every package's tests through Nx's cache. With arguments, such as a path, it hands them to jest.
import { spawnSync } from 'node:child_process';

// By default Nx hides the output of a task that passes, and with it the list of tests that skipped.
const NX = ['nx', 'run-many', '--targets=test', '--output-style=static'];

const args = process.argv.slice(2);
const command = args.length > 0 ? ['run', 'jest', '--', ...args] : ['exec', '--', ...NX];
process.exitCode = spawnSync('npm', command, { stdio: 'inherit', shell: process.platform === 'win32' }).status ?? 1;
