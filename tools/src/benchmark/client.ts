import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { lastLines, ToolError } from '../shared/command.js';
import type { Launch } from './contenders.js';
import type { Operation, Operations, Reply } from './protocol.js';

/** The benchmark's end of the protocol. Wait for each reply before asking again. */
export interface Client {
  ask<Op extends Operation>(op: Op, request: Operations[Op]['request']): Promise<Reply<Op>>;
  /** Ends the process and waits until it has gone. */
  stop(): Promise<void>;
}

const KEPT_CHARACTERS = 10_000;
const GRACE_MILLISECONDS = 10_000;

export function startClient(name: string, { program, args, env }: Launch): Client {
  const child = spawn(program, args, { env: { ...process.env, ...env } });
  let complaints = '';
  const complain = (text: string): void => void (complaints = (complaints + text).slice(-KEPT_CHARACTERS));
  child.stderr.setEncoding('utf8').on('data', complain);
  for (const emitter of [child, child.stdin]) emitter.on('error', (error: Error) => complain(`${error.message}\n`));
  const ended = new Promise((resolve) => child.on('close', (status, signal) => resolve(signal ?? status)));
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();

  return {
    async ask<Op extends Operation>(op: Op, request: Operations[Op]['request']): Promise<Reply<Op>> {
      child.stdin.write(`${JSON.stringify({ op, ...request })}\n`);
      for (let line = await lines.next(); !line.done; line = await lines.next()) {
        if (!line.value.startsWith('{')) {
          complain(`${line.value}\n`);
          continue;
        }
        const reply = JSON.parse(line.value) as Reply<Op> & { error?: string };
        if (reply.error !== undefined) throw new ToolError(`${name} failed at ${op}: ${reply.error}`);
        return reply;
      }
      throw new ToolError(`${name} ended with ${String(await ended)} at ${op}\n${lastLines(complaints)}`);
    },

    async stop(): Promise<void> {
      child.stdin.end();
      const timer = setTimeout(() => child.kill('SIGKILL'), GRACE_MILLISECONDS);
      await ended;
      clearTimeout(timer);
    },
  };
}
