import { Command, CommanderError } from 'commander';
import { MANIFEST } from '../manifest.js';
import { PipelineError } from '../mistakes.js';
import type { RunOptions, ValidateOptions } from '../options.js';
import { counted, messageOf, printable } from '../text.js';
import { processStreams, type Streams } from './streams.js';

const FAILED = 1;
const BAD_INPUT = 2;

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
/** Anything but a number stays text, to be refused together with the pipeline's other mistakes. */
const numberOrText = (text: string): number | string => (/^-?[\d.]*\d$/.test(text) ? Number(text) : text);

/** Each command loads its own modules, so that none waits for the libraries of another. */
function createProgram(streams: Streams, fail: () => void): Command {
  const program = new Command('longhedge')
    .description('Deep hedging of long-term guarantees, declared in YAML.')
    .version(MANIFEST.version)
    .exitOverride()
    .configureOutput({ writeOut: (text) => streams.stdout.write(text), writeErr: (text) => streams.stderr.write(text) })
    .addHelpText('after', '\nExit status: 0 done, 2 bad input, 1 anything else.');
  const onPipeline = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .argument('<file>', 'the YAML file of a pipeline')
      .option('--set <path=value>', 'change one value, such as steps.train.updates=200 (repeatable)', collect);
  const onPlugins = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .option('--plugin <name>', 'also load this npm package or ./file (repeatable)', collect);

  onPipeline('run', 'run a pipeline, and write its results and report')
    .option('--out <dir>', 'the folder for the results (default: out/<name>)')
    .option('--only <id>', 'do this run of the matrix and not the others (repeatable)', collect)
    .option('--threads <n>', 'threads to compute on; results do not depend on it (default: every core)', numberOrText)
    .option('--engine <name>', 'auto, native or tfjs (default: auto)')
    .option('--backend <name>', 'for tfjs: auto, node or wasm (default: auto)')
    .action(async (file: string, options: RunOptions) => {
      const { run } = await import('./run.js');
      if (!(await run(file, options, streams))) fail();
    });
  onPipeline('validate', 'check a pipeline without running it').action(
    async (file: string, options: ValidateOptions) => {
      const { validatePipeline } = await import('../validate-pipeline.js');
      const { runs } = await validatePipeline(file, options);
      streams.stdout.write(`${printable(file)} is valid: ${counted(runs.length, 'run')}\n`);
    },
  );
  onPlugins('plugins', "list what is installed, or one plug-in's parameters")
    .argument('[type]', 'the type of a plug-in, or a kind such as market')
    .action(async (type: string | undefined, { plugin = [] }: { plugin?: string[] }) => {
      const { describePlugins } = await import('./plugins.js');
      streams.stdout.write(await describePlugins(type, plugin));
    });
  onPlugins('schema', 'print the JSON Schema of a pipeline, for editors').action(async ({ plugin = [] }) => {
    const { describeSchema } = await import('./plugins.js');
    streams.stdout.write(await describeSchema(plugin));
  });
  return program;
}

/** The `longhedge` command. Resolves to its exit status. */
export async function main(args: readonly string[], streams: Streams = processStreams()): Promise<number> {
  let status = 0;
  try {
    await createProgram(streams, () => (status = FAILED)).parseAsync(args, { from: 'user' });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
    if (error instanceof PipelineError) {
      const { length } = error.mistakes;
      streams.stderr.write(`${error.message}\n${length > 1 ? `${length} mistakes\n` : ''}`);
      return BAD_INPUT;
    }
    streams.stderr.write(`longhedge: ${printable(messageOf(error))}\n`);
    return FAILED;
  }
}
