import { createInterface } from 'node:readline';
import type { Reply, Request } from '../protocol.js';

/** Answers the requests on standard input, until it ends. */
export async function serve(answer: (request: Request) => Promise<Reply>): Promise<void> {
  for await (const line of createInterface({ input: process.stdin })) {
    const reply = await answer(JSON.parse(line) as Request).catch(({ message }: Error) => ({ error: message }));
    process.stdout.write(`${JSON.stringify(reply)}\n`);
  }
}
