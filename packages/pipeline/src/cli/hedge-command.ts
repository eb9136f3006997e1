import type { HedgeOptions } from '../commands/hedge/hedge.js';
import type { OrderOptions } from '../commands/orders/advice.js';
import { PipelineError } from '../base/mistakes.js';
import { printable } from '../base/text.js';
import type { Cli } from './commands.js';
import { CURVE_FLAGS, gatherCurveFlags } from './curve-flags.js';
import { flagOf, withFlags, withPriceFlags } from './price-flags.js';

/** `1.000` and `1,000` mean different amounts in different countries, so they stay text and are refused. */
const amountOrText = (text: string): number | string =>
  /^(\d[\d_]*)(\.\d+)?(e\+?\d+)?$/i.test(text) && !/^[1-9]\d{0,2}\.\d{3}$/.test(text)
    ? Number(text.replaceAll('_', ''))
    : text;

type Flags = Omit<OrderOptions, 'holdings' | 'volatilities'> & {
  readonly holdings?: string;
  readonly volatility?: readonly string[];
  readonly json?: boolean;
};

/** What to print: the JSON, its text, and the lines for the standard error. */
interface Answer {
  readonly advice: { readonly warnings: readonly string[] };
  readonly notes: readonly string[];
  text(): string;
}

/** `FILE` alone, or `ASSET=FILE` for each asset. */
function volatilitiesOf(given: readonly string[] = []): OrderOptions['volatilities'] {
  if (given.length === 1 && !given[0].includes('=')) return given[0];
  const stray = given.find((each) => !each.includes('='));
  if (stray) throw new PipelineError([{ flag: `--volatility ${stray}`, message: 'of several, each is ASSET=FILE' }]);
  return given.length === 0 ? undefined : Object.fromEntries(given.map((each) => each.split(/=(.*)/s, 2)));
}

async function fromHoldings(folder: string, { volatility, ...flags }: Omit<Flags, 'json'>): Promise<Answer> {
  const { adviseOrders } = await import('../commands/orders/orders.js');
  const { describeOrders } = await import('./orders.js');
  const options = { ...(gatherCurveFlags(flags, 'curve') as OrderOptions), volatilities: volatilitiesOf(volatility) };
  const advice = await adviseOrders(folder, options);
  return { advice, notes: advice.notes, text: () => describeOrders(advice) };
}

async function fromHistory(folder: string, flags: Omit<Flags, 'json'>): Promise<Answer> {
  const stray = Object.keys(flags).find((key) => /^(?:curve|book|volatility|orders|baseline)/.test(key));
  if (stray) throw new PipelineError([{ flag: flagOf(stray), message: 'goes with --holdings, which is not given' }]);
  const { adviseHedge } = await import('../commands/hedge/hedge.js');
  const { describeAdvice } = await import('./advice.js');
  const advice = await adviseHedge(folder, { ...(flags as HedgeOptions), spelling: 'flags' });
  return { advice, notes: [advice.data.summary], text: () => describeAdvice(advice) };
}

export function defineHedgeCommand({ program, streams }: Cli): void {
  const command = program
    .command('hedge')
    .description("today's orders from real holdings, or a trained policy's positions on a date of a price history")
    .argument('<run>', 'the folder of a run, such as out/study/semi-mse')
    .option(
      '--holdings <file>',
      'the positions and the cash that are held; left out, the policy is replayed from --start',
    )
    .option('--prices <file>', 'the price history: CSV, TSV or xlsx')
    .option('--start <date>', "the day on which the claim's terms held, such as its issue, as YYYY-MM-DD")
    .option('--on <date>', "the day to ask about (default: the file's last)")
    .option(
      '--notional <amount>',
      "the account value on --start, to which the guarantees are scaled (default: the claim's own, or one unit of the index)",
      amountOrText,
    )
    .option('--book <file>', "the day's in-force file")
    .option('--curve <file>', "the day's yield curve, or a history of them")
    .option(
      '--volatility <[asset=]file>',
      'the 30-day implied volatility, for an asset with a random variance; may be repeated',
      (value: string, earlier: readonly string[] = []) => [...earlier, value],
    )
    .option('--baseline <type>', 'the policy whose orders stand beside those of the run (default: greeks)')
    .option('--orders <file>', 'write the orders to this CSV file')
    .option('--json', 'print JSON');
  withFlags(withPriceFlags(command, ['from', 'to']), CURVE_FLAGS).action(async (folder: string, given: Flags) => {
    const { json, ...flags } = given;
    for (const key of flags.holdings === undefined ? (['prices', 'start'] as const) : []) {
      const flag = command.options.find((option) => option.name() === key)?.flags;
      if (flags[key] === undefined) command.error(`error: required option '${flag}' not specified, nor --holdings`);
    }
    const { advice, notes, text } = await (flags.holdings === undefined ? fromHistory : fromHoldings)(folder, flags);
    for (const note of notes) streams.stderr.write(`${printable(note)}\n`);
    for (const warning of advice.warnings) streams.stderr.write(`warning: ${printable(warning)}\n`);
    streams.stdout.write(json ? `${JSON.stringify(advice, undefined, 2)}\n` : text());
  });
}
