import type { BacktestRequest, CurveHistory, DatedSeries, DiscountCurve } from '@longhedge/core';
import { DAY, LONGEST_CLOSURE } from '../dates/days.js';

/** The most days by which a row may be older than the date that it stands for. Dividends are often given by the quarter. */
export const STALE_DAYS = { prices: LONGEST_CLOSURE - 1, curves: 35, volatilities: 35, dividends: 370 } as const;

/** The last of the rising `dates` that is not after `date`, unless it is more than `mostDays` older. */
function rowOn(dates: readonly string[], date: string, mostDays: number): number | undefined {
  let [low, high] = [-1, dates.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (dates[middle] <= date) low = middle;
    else high = middle - 1;
  }
  return low >= 0 && Date.parse(date) - Date.parse(dates[low]) <= mostDays * DAY ? low : undefined;
}

/** The value on `date`, or else the last one in the `mostDays` before it, with its own date. Never a later one. */
export function valueOn(
  { dates, values }: Pick<DatedSeries, 'dates' | 'values'>,
  date: string,
  mostDays: number,
): { readonly date: string; readonly value: number } | undefined {
  const row = rowOn(dates, date, mostDays);
  return row === undefined ? undefined : { date: dates[row], value: values[row] };
}

/** A curve with flat forwards between the tenors that its day quotes. The last forward goes on. */
export interface DatedCurve extends DiscountCurve {
  readonly date: string;
  readonly tenors: readonly number[];
  /** Decimals, compounded continuously. */
  readonly zeroRates: readonly number[];
}

/** The curve of `date`, or else the last one in the `mostDays` before it. Never a later one. */
export function curveOn(history: CurveHistory, date: string, mostDays: number): DatedCurve | undefined {
  const row = rowOn(history.dates, date, mostDays);
  if (row === undefined) return undefined;
  const rates = history.zeroRates[row];
  const tenors = history.tenors.filter((_, i) => !Number.isNaN(rates[i]));
  const zeroRates = [...rates].filter((rate) => !Number.isNaN(rate));
  const discount = (years: number): number => {
    let next = 0;
    while (next < tenors.length - 1 && tenors[next] < years) next++;
    const [from, to] = [tenors[next - 1] ?? 0, tenors[next]];
    const [before, after] = [from * (zeroRates[next - 1] ?? 0), to * zeroRates[next]];
    return Math.exp(-before - ((after - before) * (years - from)) / (to - from));
  };
  return { date: history.dates[row], tenors, zeroRates, discount };
}

export type Histories = Pick<BacktestRequest, 'history' | 'otherAssets' | 'dividends' | 'volatilities' | 'curves'>;

type ByRow<Value> = (row: number) => Value;

/** Every series on the rows of the first asset's prices. Ask only for rows that nothing is `lacking` on. */
export interface LinedUp {
  readonly prices: readonly ByRow<number>[];
  readonly dividends: readonly (ByRow<number> | undefined)[];
  readonly volatilities: readonly (ByRow<number> | undefined)[];
  readonly curve?: ByRow<DatedCurve>;
  /** The first file that has no value for the row. */
  lacking(row: number): string | undefined;
}

/** Gives each row the last value of each other file by its date, within `STALE_DAYS`. */
export function lineUp({ history, otherAssets = [], dividends = [], volatilities = [], curves }: Histories): LinedUp {
  const files: (readonly [file: string, read: ByRow<unknown>])[] = [];
  const byRow = <Value>(file: string, find: (date: string) => Value | undefined): ByRow<Value> => {
    const found = new Array<Value | undefined>(history.dates.length);
    const read = (row: number): Value => (found[row] ??= find(history.dates[row])) as Value;
    files.push([file, read]);
    return read;
  };
  const values = (series: DatedSeries, mostDays: number): ByRow<number> =>
    byRow(series.file, (date) => valueOn(series, date, mostDays)?.value);
  return {
    prices: [(row) => history.prices[row], ...otherAssets.map((each) => values(each, STALE_DAYS.prices))],
    dividends: dividends.map((each) => each && values(each, STALE_DAYS.dividends)),
    volatilities: volatilities.map((each) => each && values(each, STALE_DAYS.volatilities)),
    curve: curves && byRow(curves.file, (date) => curveOn(curves, date, STALE_DAYS.curves)),
    lacking: (row) => files.find(([, read]) => read(row) === undefined)?.[0],
  };
}
