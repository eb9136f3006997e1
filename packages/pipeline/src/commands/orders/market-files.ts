import { InputError, type Block, type InputFile, type Market } from '@longhedge/core';
import * as data from '@longhedge/data';
import type { MarketDay } from '@longhedge/engine';
import { isRecord } from '../../base/text.js';
import { diskSource } from '../../inputs/files.js';
import { refuse } from '../hedge/contract-dates.js';
import type { OrderOptions } from './advice.js';

/** Where to tell how files were read. */
export interface Remarks {
  note(message: string): void;
  warn(message: string): void;
}

/** What the day's files quote. */
export interface Quoted {
  readonly on: string;
  readonly prices: readonly data.ReadSeries[];
  readonly today: MarketDay;
  /** The curve and the volatilities of an earlier day, or else today's. */
  before(date: string): Omit<MarketDay, 'prices'>;
}

export const fileAt = async (name: string): Promise<InputFile> => ({ name, bytes: await diskSource('.')(name) });

export function tell(remarks: Remarks, { summary, warnings }: Pick<data.Curve, 'summary' | 'warnings'>): void {
  remarks.note(summary);
  warnings.forEach((warning) => remarks.warn(warning));
}

/** The keys of a block of the pipeline that say how its file is read. Today's file is taken to be laid out alike. */
const layoutOf = (block: unknown, keys: object): object =>
  Object.fromEntries(Object.entries(isRecord(block) ? block : {}).filter(([key]) => key in keys && key !== 'date'));

/** The bond market's longest closure while shares trade, with a weekend. */
const MOST_DAYS_OLDER = 4;

async function readCurves(
  terms: NonNullable<OrderOptions['curve']>,
  block: Block,
  on: string,
  remarks: Remarks,
): Promise<(date: string) => MarketDay['curve']> {
  const { file: name, date = on, ...given } = typeof terms === 'string' ? { file: terms } : terms;
  const age = (Date.parse(on) - Date.parse(date)) / 864e5;
  if (!(age >= 0 && age <= MOST_DAYS_OLDER)) {
    refuse(`--curve-date ${date}`, `must be the day, ${on}, or up to ${MOST_DAYS_OLDER} days before it`);
  }
  const file = await fileAt(name);
  const options = {
    ...layoutOf(block.curve, data.CURVE_PROPERTIES),
    ...given,
    spelling: 'flags',
    flagPrefix: 'curve',
  } as const;
  const curve = await data.readCurveOfDay(file, date, options);
  tell(remarks, curve);
  const alone = { dates: [on], tenors: curve.tenors, zeroRates: [Float64Array.from(curve.zeroRates)] };
  const today = data.curveOn(alone, on, 0);
  const history = curve.date ? await data.readCurveHistory(file, { ...options, to: date }) : alone;
  return (day) => (day < on && data.curveOn(history, day, data.STALE_DAYS.curves)) || today;
}

async function readVolatilities(
  terms: OrderOptions['volatilities'] = {},
  { assetNames = [], implied }: Market,
  remarks: Remarks,
): Promise<(data.ReadSeries | undefined)[]> {
  const needed = implied?.needsVolatilities ?? [];
  const named = typeof terms === 'string' ? [[needed[0] ?? 0, terms] as const] : Object.entries(terms);
  const all: (data.ReadSeries | undefined)[] = [];
  for (const [name, each] of named) {
    const asset = typeof name === 'number' ? name : assetNames.indexOf(name);
    const { file, ...options } = typeof each === 'string' ? { file: each } : each;
    if (asset < 0) refuse('--volatility', `the market has no asset "${name}"`);
    if (!needed.includes(asset)) {
      refuse(`--volatility ${file}`, "the asset's model has no random variance; set its volatility in the pipeline");
    }
    tell(remarks, (all[asset] = await data.readVolatilities(await fileAt(file), options)));
  }
  return Array.from(all);
}

/** Reads the day's prices, curve and volatilities. Each must have a row of the day itself. */
export async function readQuotes(
  file: string,
  { curve, volatilities, on: asked, column, dateColumn, symbol, sheet, dateOrder, decimal, returns }: OrderOptions,
  { block, market }: { readonly block: Block; readonly market: Market },
  remarks: Remarks,
): Promise<Quoted> {
  const names = market.assetNames ?? ['underlying'];
  if (!market.assetNames && (market.assets ?? 1) > 1) throw new InputError('the market does not name its assets');
  if (names.length > 1 && (column ?? symbol) !== undefined) {
    refuse(column === undefined ? '--symbol' : '--column', `it names one series; name the columns ${names.join(', ')}`);
  }
  const flags = Object.entries({ column, dateColumn, symbol, sheet, dateOrder, decimal, returns });
  const prices = await data.readNamedPrices(await fileAt(file), names, {
    ...layoutOf(block.prices, data.NAMED_PRICE_PROPERTIES),
    ...Object.fromEntries(flags.filter(([, value]) => value !== undefined)),
    spelling: 'flags',
  });
  prices.forEach((series) => tell(remarks, series));
  const on =
    asked ??
    (prices
      .map(({ dates }) => dates[dates.length - 1])
      .sort()
      .at(-1) as string);
  const spots = prices.map((series) => data.valueOfDay(series, on));
  const curveOn = curve === undefined ? undefined : await readCurves(curve, block, on, remarks);
  const series = await readVolatilities(volatilities, market, remarks);
  const today = series.map((each) => each && data.valueOfDay(each, on));
  return {
    on,
    prices,
    today: { prices: spots, curve: curveOn?.(on), volatilities: today },
    before: (date) => ({
      curve: curveOn?.(date),
      volatilities: series.map(
        (each, asset) => each && (data.valueOn(each, date, data.STALE_DAYS.volatilities)?.value ?? today[asset]),
      ),
    }),
  };
}
