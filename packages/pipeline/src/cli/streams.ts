/** Where the command writes: results to `stdout`; progress, notices, warnings and errors to `stderr`. */
export interface Streams {
  readonly stdout: NodeJS.WritableStream;
  readonly stderr: NodeJS.WritableStream & { readonly isTTY?: boolean; readonly columns?: number };
}

/** The streams of this process. A reader that has gone away, as `head` does, is no reason to stop a study. */
export function processStreams(): Streams {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', ({ code, message }: NodeJS.ErrnoException) => {
      if (code === 'EPIPE' || stream === process.stderr) return;
      process.stderr.write(`longhedge: cannot write to standard output: ${message}\n`);
      process.once('exit', () => (process.exitCode ||= 1));
    });
  }
  return process;
}
