// The program of a child process. It computes the runs that its parent orders, and writes no file.
import { Worker } from 'node:worker_threads';
import { LocalRunner } from '../local/local-runner.js';
import { loadPlugins, type PluginSource } from '../../registry/load.js';
import { messageOf } from '../../base/text.js';
import type { FromChild, WorkOrder, Request, Setup, ToChild, Reply } from './messages.js';
import { Installation } from '../../plan/software.js';
import type { Sink, Task } from '../task.js';

/** The parent holds the other end of standard input. A thread sees it close, however busy the main one is. */
const WATCHDOG = `
const { Socket } = require('node:net');
const end = () => process.kill(process.pid, 'SIGKILL');
new Socket({ fd: 0, readable: true, writable: false }).on('error', end).on('end', end).resume();`;

const stop = new AbortController();
let stored = (): void => undefined;
let installation: Promise<Installation> | undefined;
/** By the modules that they have loaded. */
const runners = new Map<string, LocalRunner>();

function send(message: FromChild, then = (): void => undefined): void {
  process.send?.(message, undefined, {}, then);
}

function request(message: Request): Promise<void> {
  return new Promise((resolve) => {
    stored = resolve;
    send(message);
  });
}

const sink: Sink = {
  emit: (event) => send({ type: 'event', event }),
  async table(step, name, csv) {
    await request({ type: 'table', step, name });
    for await (const text of csv) await request({ type: 'chunk', text });
    await request({ type: 'table-end' });
  },
  checkpoint: (unfinished) => request({ type: 'checkpoint', unfinished }),
  finish: (record, policy) => request({ type: 'finish', record, policy }),
};

async function loadInstallation({ plugins, directory }: Setup): Promise<Installation> {
  const sources = await loadPlugins(plugins, directory, (_index, message) => {
    throw new Error(message);
  });
  return new Installation(sources);
}

function runnerFor(sources: readonly PluginSource[], { threads }: Setup): LocalRunner {
  const modules = JSON.stringify(sources.map(({ url }) => url));
  const runner = runners.get(modules) ?? new LocalRunner(sources, threads);
  runners.set(modules, runner);
  return runner;
}

async function execute(setup: Setup, order: WorkOrder): Promise<Reply> {
  let task: Task;
  let runner: LocalRunner;
  try {
    const own = await (installation ??= loadInstallation(setup));
    runner = runnerFor('task' in order ? own.sources : own.sourcesFor(order.job.software), setup);
    const shortfall = own.shortfall(('task' in order ? order.task : order.job).software);
    if (shortfall) return { type: 'refused', cause: `it ${shortfall}` };
    task = 'task' in order ? order.task : await (await import('./plan-job.js')).planJob(order, own);
  } catch (error) {
    return { type: 'refused', cause: messageOf(error) };
  }
  try {
    return { type: 'end', failure: await runner.run(task, sink, stop.signal) };
  } catch (error) {
    return { type: 'lost', cause: stop.signal.aborted ? 'was told to stop' : `crashed: ${messageOf(error)}` };
  }
}

new Worker(WATCHDOG, { eval: true, execArgv: [], env: {} }).on('error', () => undefined).unref();
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
// A terminal sends Ctrl-C to the children too.
for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => stop.abort());
process.on('uncaughtException', (error) => {
  send({ type: 'lost', cause: `crashed: ${messageOf(error)}` }, () => process.exit(1));
});
process.on('message', (message: ToChild) => {
  if (message.type === 'order') void execute(message.setup, message.order).then((reply) => send(reply));
  else if (message.type === 'stop') stop.abort();
  else stored();
});
