import type { HedgeOptions } from '../commands/hedge/hedge.js';
import { printable } from '../base/text.js';
import type { Cli } from './commands.js';
import { withPriceFlags } from './price-flags.js';

/** `1.000` and `1,000` mean different amounts in different countries, so they stay text and are refused. */
const amountOrText = (text: string): number | string =>
  /^(\d[\d_]*)(\.\d+)?(e\+?\d+)?$/i.test(text) && !/^[1-9]\d{0,2}\.\d{3}$/.test(text)
    ? Number(text.replaceAll('_', ''))
    : text;

export function defineHedgeCommand({ program, streams }: Cli): void {
  const command = program
    .command('hedge')
    .description('the positions that a trained policy holds on a date of a real price history')
    .argument('<run>', 'the folder of a run, such as out/study/semi-mse')
    .requiredOption('--prices <file>', 'the price history: CSV, TSV or xlsx')
    .requiredOption('--start <date>', "the day on which the claim's terms held, such as its issue, as YYYY-MM-DD")
    .option('--on <date>', "the day to ask about (default: the file's last)")
    .option(
      '--notional <amount>',
      "the account value on --start, to which the guarantees are scaled (default: the claim's own, or one unit of the index)",
      amountOrText,
    )
    .option('--json', 'print JSON');
  withPriceFlags(command, ['from', 'to']).action(async (folder: string, flags: HedgeOptions & { json?: boolean }) => {
    const { json, ...options } = flags;
    const { adviseHedge } = await import('../commands/hedge/hedge.js');
    const { describeAdvice } = await import('./advice.js');
    const advice = await adviseHedge(folder, { ...options, spelling: 'flags' });
    streams.stderr.write(`${printable(advice.data.summary)}\n`);
    for (const warning of advice.warnings) streams.stderr.write(`warning: ${printable(warning)}\n`);
    streams.stdout.write(json ? `${JSON.stringify(advice, undefined, 2)}\n` : describeAdvice(advice));
  });
}
