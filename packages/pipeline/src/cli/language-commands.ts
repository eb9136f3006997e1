import type { ValidateOptions } from '../base/options.js';
import { counted, printable } from '../base/text.js';
import { onPipeline, onPlugins, type Cli } from './commands.js';

export function defineLanguageCommands(cli: Cli): void {
  const { streams } = cli;
  const note = (message: string): void => void streams.stderr.write(`note: ${printable(message)}\n`);
  onPipeline(cli, 'validate', 'check a pipeline without running it').action(
    async (file: string, options: ValidateOptions) => {
      const { validatePipeline } = await import('../commands/validate-pipeline.js');
      const { runs, notices, warnings } = await validatePipeline(file, options);
      for (const remark of [...notices, ...warnings.map((warning) => `warning: ${warning}`)]) {
        streams.stderr.write(`${remark.split('\n').map(printable).join('\n  ')}\n`);
      }
      streams.stdout.write(`${printable(file)} is valid: ${counted(runs.length, 'run')}\n`);
    },
  );
  onPlugins(cli, 'plugins', "list what is installed, or one plug-in's parameters")
    .argument('[type]', 'the type of a plug-in, or a kind such as market')
    .action(async (type: string | undefined, { plugin = [] }: { plugin?: string[] }) => {
      const { describePlugins } = await import('./plugins.js');
      streams.stdout.write(await describePlugins(type, plugin, note));
    });
  onPlugins(cli, 'schema', 'print the JSON Schema of a pipeline, for editors').action(async ({ plugin = [] }) => {
    const { describeSchema } = await import('./plugins.js');
    streams.stdout.write(await describeSchema(plugin, note));
  });
}
