import { InputError, type InputFile, type ParametersOf } from '@longhedge/core';
import { readCurve, type Curve, type CurveOptions } from '../curves/index.js';
import { listPriceSeries, PRICE_PROPERTIES, type PriceOptions } from '../prices/index.js';
import { quoted } from '../table/table.js';
import { readAssetPrices, type ReadSeries } from './index.js';

const { dateColumn, sheet, dateOrder, decimal } = PRICE_PROPERTIES;

/** The keys that say how to read a file with the prices of named assets. */
export const NAMED_PRICE_PROPERTIES = {
  columns: {
    description: 'The column or the symbol of each asset that does not go by its own name.',
    type: 'object',
    additionalProperties: { type: 'string' },
  },
  dateColumn,
  sheet,
  dateOrder,
  decimal,
} as const;

export type NamedPriceOptions = ParametersOf<{ properties: typeof NAMED_PRICE_PROPERTIES }> & PriceOptions;

/** Each asset's prices from the column or the symbol of its name. A lone asset may have a file's only series. */
export async function readNamedPrices(
  file: InputFile,
  assets: readonly string[],
  { columns = {}, ...options }: NamedPriceOptions = {},
): Promise<ReadSeries[]> {
  const stray = Object.keys(columns).find((name) => !assets.includes(name));
  if (stray) throw new InputError(`there is no asset ${quoted(stray)}`, { key: ['columns', stray] });
  const isChosen = options.column !== undefined || options.symbol !== undefined;
  const series = isChosen ? [] : await listPriceSeries(file, options);
  const choose = (asset: string): PriceOptions => {
    const name = String(columns[asset] ?? asset);
    const found = series.find((each) => each.name?.toLowerCase() === name.toLowerCase());
    if (found || isChosen || !(asset in columns)) return found?.options ?? {};
    return series[0].options.symbol === undefined ? { column: name } : { symbol: name };
  };
  return readAssetPrices(assets.map((name) => ({ name, file, ...options, ...choose(name) })));
}

/** The value of `date` itself. Throws an `InputError` that names the nearest row when there is none. */
export function valueOfDay({ file, column, dates, values, lines }: ReadSeries, date: string): number {
  const row = dates.findLastIndex((each) => each <= date);
  if (dates[row] === date) return values[row];
  const near = Math.max(row, 0);
  const place = lines?.[near] ? `${file}:${lines[near]}` : file;
  const cause =
    row === dates.length - 1
      ? `${quoted(column)} ends on ${dates[near]}, and the day is ${date}, so it is stale`
      : `${quoted(column)} has no value on ${date}; the nearest row is this one, of ${dates[near]}`;
  throw new InputError(`${place}: ${cause}`);
}

/** The curve of `date`. A file without dates is taken to be of that day, with a warning. */
export async function readCurveOfDay(file: InputFile, date: string, options: CurveOptions = {}): Promise<Curve> {
  try {
    return await readCurve(file, { ...options, date });
  } catch (error) {
    const latest = await readCurve(file, { ...options, date: undefined }).catch(() => undefined);
    if (!latest || latest.date !== undefined) throw error;
    return { ...latest, warnings: [...latest.warnings, `${file.name} has no date, so it is taken to be of ${date}`] };
  }
}
