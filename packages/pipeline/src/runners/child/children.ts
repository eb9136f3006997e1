import { fork, type ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { PACKAGE_ROOT } from '../../manifest.js';
import type { FromChild, WorkOrder, Setup, ToChild, Reply } from './messages.js';
import { childOptions } from './node-options.js';
import type { Failure, Runner, Sink, Task } from '../task.js';
import { whenAborted } from '../../base/concurrency.js';

/** How long a child that is told to stop may take to reach its next checkpoint. */
const GRACE_SECONDS = 10;

/** A process that takes one order after another. */
class Child {
  private readonly process: ChildProcess;
  private readonly inbox: FromChild[] = [];
  private readonly gone: Promise<void>;
  private wake = (): void => undefined;
  /** How the process ended. */
  exitCause?: string;

  constructor(onFirstMessage?: () => void) {
    this.process = fork(fileURLToPath(new URL('dist/runners/child/main.js', PACKAGE_ROOT)), {
      serialization: 'advanced',
      stdio: ['pipe', 'inherit', 'inherit', 'ipc'],
      ...childOptions(),
    });
    if (onFirstMessage) this.process.once('message', onFirstMessage);
    this.process.on('message', (message: FromChild) => {
      this.inbox.push(message);
      this.wake();
    });
    this.gone = new Promise((resolve) => {
      const end = (exitCause: string): void => {
        this.exitCause ??= exitCause;
        this.wake();
        resolve();
      };
      this.process.on('error', ({ message }) => end(`could not be started: ${message}`));
      this.process.on('close', (code, signal) => {
        const hint = signal === 'SIGKILL' || signal === 'SIGABRT' ? ', as happens when memory runs out' : '';
        end(signal ? `was ended by ${signal}${hint}` : `exited with the code ${code}`);
      });
    });
  }

  async execute(setup: Setup, order: WorkOrder, sink: Sink, signal: AbortSignal): Promise<Reply> {
    let grace: NodeJS.Timeout | undefined;
    this.send({ type: 'order', setup, order });
    const forget = whenAborted(signal, () => {
      this.send({ type: 'stop' });
      grace = setTimeout(() => void this.kill(), 1000 * GRACE_SECONDS);
    });
    try {
      for (;;) {
        const message = await this.next(sink);
        if (message.type === 'checkpoint') await sink.checkpoint(message.unfinished);
        else if (message.type === 'finish') await sink.finish(message.record, message.policy);
        else if (message.type === 'table') await sink.table(message.step, message.name, this.chunks(sink));
        else if (['end', 'refused', 'lost'].includes(message.type)) return message as Reply;
        else continue;
        this.send({ type: 'stored' });
      }
    } catch (error) {
      if (error instanceof TruncatedTable) return error.reply;
      throw error;
    } finally {
      forget();
      clearTimeout(grace);
    }
  }

  kill(): Promise<void> {
    this.process.kill('SIGKILL');
    return this.gone;
  }

  private async *chunks(sink: Sink): AsyncGenerator<string> {
    for (;;) {
      this.send({ type: 'stored' });
      const message = await this.next(sink);
      if (message.type === 'table-end') return;
      if (message.type !== 'chunk') throw new TruncatedTable(message as Reply);
      yield message.text;
    }
  }

  /** The next message that is no event. */
  private async next(sink: Sink): Promise<FromChild> {
    for (;;) {
      const message = this.inbox.shift();
      if (message?.type === 'event') sink.emit(message.event);
      else if (message) return message;
      else if (this.exitCause) return { type: 'lost', cause: this.exitCause };
      else await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  /** A failure to send is ignored: the exit of the process follows, and gives the cause. */
  private send(message: ToChild): void {
    if (this.process.connected) this.process.send(message, () => undefined);
  }
}

/** A child ended or failed while it was sending a table. */
class TruncatedTable extends Error {
  constructor(readonly reply: Reply) {
    super('the table broke off');
  }
}

const spares: Child[] = [];

/**
 * Starts a child now, for the first pool that needs one. `onWork` is called once it computes. Returns the function that
 * ends it, if no pool has taken it.
 */
export function startSpare(onWork: () => void): () => Promise<void> {
  spares.push(new Child(onWork));
  return async () => spares.pop()?.kill();
}

/** Child processes, each started when it is needed and kept for the next run unless something went wrong in it. */
export class ChildPool {
  private readonly idle: Child[] = [];

  constructor(private readonly setup: Setup) {}

  /** Rejects when it is stopped, and when the sink does. */
  async execute(order: WorkOrder, sink: Sink, signal: AbortSignal): Promise<Reply> {
    signal.throwIfAborted();
    let child = this.idle.pop() ?? spares.pop();
    if (!child || child.exitCause) child = new Child();
    let reply: Reply | undefined;
    try {
      reply = await child.execute(this.setup, order, sink, signal);
      if (reply.type === 'lost') signal.throwIfAborted();
      return reply;
    } finally {
      if (reply && reply.type !== 'lost' && !signal.aborted) this.idle.push(child);
      else await child.kill();
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.idle.splice(0).map((child) => child.kill()));
  }
}

/** Computes each run in a child process, so that a crash fails that run alone. */
export class ChildRunner extends ChildPool implements Runner {
  constructor(
    setup: Setup,
    readonly slots: number,
  ) {
    super(setup);
  }

  async run(task: Task, sink: Sink, signal: AbortSignal): Promise<Failure | undefined> {
    const reply = await this.execute({ task: { ...task, files: [] } }, sink, signal);
    if (reply.type === 'end') return reply.failure;
    if (reply.type === 'lost') return { error: `its process ${reply.cause}` };
    return { error: `its process did not load the code that the study began with: ${reply.cause}` };
  }
}
