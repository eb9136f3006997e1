import { spawnSync } from 'node:child_process';

/** A failure whose message says all there is to say. `status` is 2 for bad arguments, and otherwise 1. */
export class ToolError extends Error {
  constructor(
    message: string,
    readonly status: 1 | 2 = 1,
  ) {
    super(message);
  }
}

/** Progress goes to standard error, so that standard output holds only results. */
export function progress(message: string): void {
  process.stderr.write(`${message}\n`);
}

/** The end of a program's output, which is where it says what went wrong. */
export function lastLines(output: string): string {
  return output.trimEnd().split('\n').slice(-20).join('\n');
}

/** Runs a program without a shell and returns its standard output. `purpose` completes "could not ...". */
export function runProgram(purpose: string, program: string, args: readonly string[]): string {
  const { error, status, signal, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8', maxBuffer: 2 ** 26 });
  if (error) throw new ToolError(`could not ${purpose}: ${error.message}`);
  if (status !== 0) {
    throw new ToolError(
      `could not ${purpose}: ${program} ended with ${signal ?? status}\n${lastLines(stderr || stdout)}`,
    );
  }
  return stdout;
}

/** The program that the environment variable names or, when it is unset, the first of `usual` that runs. */
export function findProgram(what: string, variable: string, usual: readonly string[]): string {
  const chosen = process.env[variable];
  const candidates = chosen ? [chosen] : usual;
  const found = candidates.find((program) => spawnSync(program, ['--version']).status === 0);
  if (found === undefined) {
    throw new ToolError(
      `found no ${what} (tried ${candidates.join(', ')}); install one, or set ${variable} to its path`,
    );
  }
  return found;
}

export function findPython(): string {
  return findProgram('Python 3', 'PYTHON', ['python3', 'python']);
}

/** Runs a tool, and turns the failures that it expects into a message and an exit status. */
export async function runTool(name: string, main: () => void | Promise<void>): Promise<void> {
  try {
    await main();
  } catch (error) {
    const misuse = error instanceof Error && 'code' in error && String(error.code).startsWith('ERR_PARSE_ARGS');
    if (!misuse && !(error instanceof ToolError)) throw error;
    progress(`${name}: ${error.message}`);
    process.exitCode = error instanceof ToolError ? error.status : 2;
  }
}
