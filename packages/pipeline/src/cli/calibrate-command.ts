import { OPTION_PROPERTIES } from '@longhedge/data';
import type { CalibrateOptions } from '../commands/calibrate/calibrate-market.js';
import { printable } from '../base/text.js';
import { onPlugins, type Cli } from './commands.js';
import { withFlags } from './price-flags.js';

type Flags = Omit<CalibrateOptions, 'plugins'> & { readonly json?: boolean; readonly plugin?: string[] };

export function defineCalibrateCommand(cli: Cli): void {
  const { stdout, stderr } = cli.streams;
  const command = onPlugins(cli, 'calibrate', 'calibrate a market to option quotes, and print its block for a pipeline')
    .argument('<model>', 'the type of a market that offers a calibration')
    .argument('<file>', 'an option chain or a grid of implied volatilities: CSV, TSV or xlsx')
    .option('--json', 'print JSON');
  withFlags(command, OPTION_PROPERTIES).action(
    async (model: string, file: string, { json, plugin, ...keys }: Flags) => {
      const { calibrateMarket } = await import('../commands/calibrate/calibrate-market.js');
      const { describeCalibration } = await import('./calibrated-block.js');
      const result = await calibrateMarket(model, file, { ...keys, plugins: plugin, spelling: 'flags' });
      stdout.write(json ? `${JSON.stringify(result, undefined, 2)}\n` : describeCalibration(result));
      for (const warning of result.warnings) stderr.write(`warning: ${printable(warning)}\n`);
    },
  );
}
