import { PipelineError } from '../base/mistakes.js';
import type { RunOptions } from '../base/options.js';
import { QUEUE_VARIABLE } from '../base/options.js';
import type { WorkerOptions } from '../runners/queue/worker.js';
import { printable } from '../base/text.js';
import { collect, FAILED, numberOrText, onPipeline, onPlugins, type Cli } from './commands.js';

const URL_HELP = `the URL of a Redis, such as redis://host:6379; without one, that in ${QUEUE_VARIABLE}`;

interface QueueFlag {
  readonly queue?: string | true;
}

function queueOf({ queue }: QueueFlag): string | undefined {
  const url = queue === true ? process.env[QUEUE_VARIABLE] : queue;
  if (queue !== true || url) return url;
  throw new PipelineError([{ flag: '--queue', message: `needs a URL, after it or in ${QUEUE_VARIABLE}` }]);
}

export function defineRunCommands(cli: Cli): void {
  onPipeline(cli, 'run', 'run a pipeline, or go on with it, and write its results and report')
    .option('--out <dir>', 'the folder for the results (default: out/<name>)')
    .option('--only <id>', 'do this run of the matrix, and leave the others as they are (repeatable)', collect)
    .option('--overwrite', 'discard superseded results (default: keep them under earlier/)')
    .option('--jobs <n>', 'runs at once, each in a process of its own (default: 1)', numberOrText)
    .option(
      '--threads <n>',
      'threads for each run; results do not depend on it (default: share the cores)',
      numberOrText,
    )
    .option('--checkpoint-every <seconds>', 'time between checkpoints; 0 for each update (default: 5)', numberOrText)
    .option('--queue [url]', `hand the runs to workers: ${URL_HELP}`)
    .option('--engine <name>', 'auto, native, wasm or tfjs (default: auto)')
    .option('--backend <name>', 'for tfjs: auto, node or wasm (default: auto)')
    .action(async (file: string, flags: Omit<RunOptions, 'queue'> & QueueFlag) => {
      const { run } = await import('./run.js');
      if (!(await run(file, { ...flags, queue: queueOf(flags) }, cli.streams))) cli.exitWith(FAILED);
    });

  onPlugins(cli, 'worker', 'take runs from a queue, until it is stopped')
    .requiredOption('--queue [url]', URL_HELP)
    .option('--jobs <n>', 'runs at once (default: 1)', numberOrText)
    .option('--threads <n>', 'threads for each run (default: share the cores)', numberOrText)
    .option('--lost-after <seconds>', 'silence after which its runs go to other workers (default: 20)', numberOrText)
    .action(
      async (flags: Pick<WorkerOptions, 'jobs' | 'threads' | 'lostAfter'> & QueueFlag & { plugin?: string[] }) => {
        const { stderr } = cli.streams;
        const queue = queueOf(flags) as string;
        const { serveQueue } = await import('../runners/queue/worker.js');
        const { Interruption } = await import('./interruption.js');
        const interruption = new Interruption(stderr);
        const log = (message: string): void => void stderr.write(`${printable(message)}\n`);
        interruption.listen();
        try {
          await serveQueue({ ...flags, queue, plugins: flags.plugin ?? [], signal: interruption.signal, log });
          // While Redis is away BullMQ cannot close, and its timers would keep the process alive.
          setTimeout(() => process.exit(), 200).unref();
        } finally {
          interruption.close();
        }
      },
    );
}
