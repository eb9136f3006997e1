import type { EconomyFitOptions } from '../commands/fit/economy/fit-economy.js';
import { ECONOMY, ECONOMY_PROPERTIES } from '../commands/fit/economy/schema.js';
import { FIT_SCHEMA } from '../fit/schema.js';
import { printable } from '../base/text.js';
import { collect, onPlugins, type Cli } from './commands.js';
import { CURVE_FLAGS, gatherCurveFlags } from './curve-flags.js';
import { withFlags, withPriceFlags } from './price-flags.js';

type Flags = Omit<EconomyFitOptions, 'plugins' | 'curves' | 'columns' | 'symbols'> & {
  readonly json?: boolean;
  readonly plugin?: string[];
  readonly column?: string[];
  readonly symbol?: string[];
  readonly curves?: string;
};

async function run({ streams }: Cli, model: string, files: string[], flags: Flags): Promise<void> {
  const { json, plugin, column: columns = [], symbol: symbols = [], ...rest } = flags;
  const say = (line: string): void => void streams.stderr.write(`${printable(line)}\n`);
  const onNote = (message: string): void => say(`note: ${message}`);
  const options = {
    ...(gatherCurveFlags(rest, 'curves') as EconomyFitOptions),
    plugins: plugin,
    onNote,
    spelling: 'flags',
  } as const;
  const print = <Fit extends { summary: string | readonly string[]; warnings: readonly string[] }>(
    fit: Fit,
    describe: (fit: Fit) => string,
  ): void => {
    [fit.summary, fit.warnings.map((warning) => `warning: ${warning}`)].flat().forEach((line) => say(line));
    streams.stdout.write(json ? `${JSON.stringify(fit, undefined, 2)}\n` : describe(fit));
  };
  const areSeveral = [files, columns, symbols].some(({ length }) => length > 1);
  if (model === ECONOMY || areSeveral || ['curves', ...Object.keys(ECONOMY_PROPERTIES)].some((key) => key in options)) {
    const { fitEconomy } = await import('../commands/fit/economy/fit-economy.js');
    const { describeEconomy } = await import('./fitted-economy.js');
    return print(await fitEconomy(model, files, { ...options, columns, symbols }), describeEconomy);
  }
  const { fitMarket } = await import('../commands/fit/fit-market.js');
  const { describeFit } = await import('./fitted-block.js');
  const chosen = {
    ...(columns.length > 0 && { column: columns[0] }),
    ...(symbols.length > 0 && { symbol: symbols[0] }),
  };
  print(await fitMarket(model, files[0], { ...options, ...chosen }), describeFit);
}

export function defineFitCommand(cli: Cli): void {
  const command = onPlugins(cli, 'fit', 'fit a market to price histories, and print its block for a pipeline')
    .argument('<model>', `the type of a market that offers a fit, or ${ECONOMY} for all the series in the files`)
    .argument('<file...>', 'the price histories: CSV, TSV or xlsx; several give an economy')
    .option('--json', 'print JSON')
    .option(
      '--column <value>',
      'the column of prices, by name or by number from 1; by default the adjusted close, then the close. Columns of returns may be added, as in "Mkt-RF + RF" (repeatable)',
      collect,
    )
    .option(
      '--symbol <value>',
      'the security to read, in a table with a row for each date and security (repeatable)',
      collect,
    );
  withFlags(command, { frequency: FIT_SCHEMA.properties.frequency });
  withPriceFlags(command, ['column', 'symbol'])
    .optionsGroup('For an economy:')
    .option('--curves <file>', 'a history of yield curves, which gives the curve and the random rates');
  withFlags(command, { ...ECONOMY_PROPERTIES, ...CURVE_FLAGS });
  command.action((model: string, files: string[], flags: Flags) => run(cli, model, files, flags));
}
