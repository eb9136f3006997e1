import type { FitOptions } from '../fit/fit-market.js';
import { FIT_SCHEMA } from '../fit/schema.js';
import { printable } from '../text.js';
import { onPlugins, type Cli } from './commands.js';
import { withFlags, withPriceFlags } from './price-flags.js';

type Flags = Omit<FitOptions, 'plugins'> & { readonly json?: boolean; readonly plugin?: string[] };

export function defineFitCommand(cli: Cli): void {
  const { streams } = cli;
  const command = onPlugins(cli, 'fit', 'fit a market to a price history, and print its block for a pipeline')
    .argument('<model>', 'the type of a market that offers a fit')
    .argument('<file>', 'the price history: CSV, TSV or xlsx')
    .option('--json', 'print JSON');
  withFlags(command, { frequency: FIT_SCHEMA.properties.frequency });
  withPriceFlags(command).action(async (model: string, file: string, { json, plugin, ...options }: Flags) => {
    const { fitMarket } = await import('../fit/fit-market.js');
    const { describeFit } = await import('./fitted-block.js');
    const onNote = (message: string): void => void streams.stderr.write(`note: ${printable(message)}\n`);
    const fit = await fitMarket(model, file, { ...options, plugins: plugin, onNote, spelling: 'flags' });
    streams.stderr.write(`${printable(fit.summary)}\n`);
    for (const warning of fit.warnings) streams.stderr.write(`warning: ${printable(warning)}\n`);
    streams.stdout.write(json ? `${JSON.stringify(fit, undefined, 2)}\n` : describeFit(fit));
  });
}
