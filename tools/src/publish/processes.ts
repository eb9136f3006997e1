import { spawn, type ChildProcess } from 'node:child_process';
import { lastLines, ToolError } from '../shared/command.js';

/** Where a program runs, and the variables that it gets beside the usual ones. */
export interface Place {
  readonly cwd: string;
  readonly env?: Readonly<Record<string, string>>;
}

export interface Output {
  readonly stdout: string;
  readonly stderr: string;
}

/** What `npm run`, Nx and git hooks set would lead a child back to this checkout. */
const INHERITED = /^(npm_(package_|lifecycle_|config_local_prefix)|NX_|GIT_(DIR|WORK_TREE|INDEX_FILE)$)/;

const running = new Set<ChildProcess>();
let stopped = false;

/** Starts a program in a process group of its own, so that `stopAll` reaches its children too. */
export function start(program: string, args: readonly string[], { cwd, env }: Place): ChildProcess {
  if (stopped) throw new ToolError('the check was stopped');
  const usual = Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name)));
  const child = spawn(program, args, {
    cwd,
    env: { ...usual, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
    detached: true,
  });
  running.add(child);
  return child.on('close', () => running.delete(child));
}

/** Resolves to the output of a program that succeeds. `purpose` completes "could not ...". */
export function outputOf(purpose: string, child: ChildProcess): Promise<Output> {
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream]?.setEncoding('utf8').on('data', (text: string) => (output[stream] += text));
  }
  return new Promise((resolve, reject) => {
    const fail = (reason: string): void => reject(new ToolError(`could not ${purpose}: ${reason}`));
    child.on('error', ({ message }) => fail(message));
    child.on('close', (status, signal) => {
      if (status === 0) resolve(output);
      else fail(`it ended with ${signal ?? status}\n${lastLines(output.stdout)}\n${lastLines(output.stderr)}`);
    });
  });
}

export function run(purpose: string, [program, ...args]: readonly string[], place: Place): Promise<Output> {
  return outputOf(purpose, start(program, args, place));
}

/** Ends, by process id, whatever `start` started, and lets nothing more start. */
export function stopAll(): void {
  stopped = true;
  for (const { pid } of running) {
    try {
      if (pid !== undefined) process.kill(-pid, 'SIGKILL');
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
    }
  }
  running.clear();
}
