import { Command, CommanderError } from 'commander';
import { MANIFEST } from '../manifest.js';
import { PipelineError } from '../base/mistakes.js';
import { messageOf, printable } from '../base/text.js';
import { defineCalibrateCommand } from './calibrate-command.js';
import { BAD_INPUT, FAILED, type Cli } from './commands.js';
import { defineFitCommand } from './fit-command.js';
import { defineHedgeCommand } from './hedge-command.js';
import { defineLanguageCommands } from './language-commands.js';
import { defineRunCommands } from './run-commands.js';
import { processStreams, type Streams } from './streams.js';

/** A URL in the wrong place would be quoted, with its password, by the message about that place. */
const QUEUE_URL = /rediss?:\/\/.*/gis;

function refuseStrayUrl(_program: Command, command: Command): void {
  const others = JSON.stringify([command.args, { ...command.opts(), queue: undefined }]);
  if (others.search(QUEUE_URL) >= 0) throw new PipelineError([{ message: "a Redis's URL belongs after --queue" }]);
}

function createProgram(streams: Streams, exitWith: Cli['exitWith']): Command {
  const program = new Command('longhedge')
    .description('Deep hedging of long-term guarantees, declared in YAML.')
    .version(MANIFEST.version)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => streams.stdout.write(text),
      writeErr: (text) => streams.stderr.write(text),
      outputError: (text, write) => write(text.replace(QUEUE_URL, 'redis://...\n')),
    })
    .hook('preAction', refuseStrayUrl)
    .addHelpText('after', '\nExit status: 0 done, 2 bad input, 1 anything else.');
  for (const define of [
    defineRunCommands,
    defineFitCommand,
    defineCalibrateCommand,
    defineHedgeCommand,
    defineLanguageCommands,
  ]) {
    define({ program, streams, exitWith });
  }
  return program;
}

/** The `longhedge` command. Resolves to its exit status. */
export async function main(args: readonly string[], streams: Streams = processStreams()): Promise<number> {
  let status = 0;
  try {
    await createProgram(streams, (code) => (status = code)).parseAsync(args, { from: 'user' });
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
