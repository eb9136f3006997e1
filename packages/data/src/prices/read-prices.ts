import { InputError, type InputFile } from '@longhedge/core';
import { decimalMarkOf, readNumbers } from '../table/numbers.js';
import { readTable } from '../table/read-table.js';
import { quoted, setting } from '../table/table.js';
import { median, movesOf } from './bars.js';
import { chooseColumns, returnsAdvice } from './choose-column.js';
import { compound } from './compound.js';
import { endsInside } from './cut-line.js';
import { counted, DAY, isoOf } from '../dates/days.js';
import { PRICE_PROPERTIES, type PriceHistory, type PriceOptions } from './index.js';
import { type Column, findLayout, type Layout } from './layout.js';
import { readDates } from './read-dates.js';
import { toSeries } from './series.js';
import { oneSecurity } from './symbols.js';
import { warningsOf } from './warnings.js';

/** Research files mark a missing return with one of these. */
const MISSING_RETURNS = [-99.99, -999];

function checkChoices(options: PriceOptions): void {
  for (const key of ['dateOrder', 'decimal', 'returns'] as const) {
    const choices: readonly string[] = PRICE_PROPERTIES[key].enum;
    const value = options[key];
    if (value === undefined || choices.includes(value)) continue;
    throw new InputError(`${setting(options, key)} must be one of ${choices.join(', ')}, not ${quoted(value)}`, {
      key,
    });
  }
}

function rangeOf(options: PriceOptions): { from: number; to: number } {
  const [from = -Infinity, to = Infinity] = (['from', 'to'] as const).map((key) => {
    const date = options[key];
    if (date === undefined) return undefined;
    const day = Date.parse(date) / DAY;
    if (!Number.isNaN(day) && isoOf(day) === date) return day;
    throw new InputError(`${setting(options, key)} must be a date as YYYY-MM-DD, not ${quoted(date)}`, { key });
  });
  if (from > to)
    throw new InputError(`${setting(options, 'from')} is later than ${setting(options, 'to')}`, { key: 'from' });
  return { from, to };
}

/** Refuses what cannot be prices, and tells returns from a faulty row. */
function checkPrices(
  layout: Layout,
  column: Column,
  values: Float64Array,
  percent: boolean,
  options: PriceOptions,
): void {
  const { table, rows } = layout;
  const present = values.filter((value) => !Number.isNaN(value));
  const negatives = present.filter((value) => value < 0).length;
  const isWild = present.length > 5 && median(movesOf(present)) > 0.4 && median(present) < 20;
  const faulty = values.findIndex((value) => value <= 0);
  const areReturns =
    percent ||
    (negatives > present.length / 10 && (negatives > 1 || median(present) < 1)) ||
    (column.role === 'return' && median(present) < 5) ||
    (isWild && options.column === undefined);
  if (areReturns) {
    const place = faulty < 0 ? table.name : table.place(rows[faulty].line);
    const sign = faulty < 0 ? '' : ` has the value ${values[faulty]}, and`;
    const otherwise =
      isWild && faulty < 0 ? `; if they are prices, name the column with ${setting(options, 'column')}` : '';
    throw new InputError(
      `${place}: ${quoted(column.name)}${sign} seems to hold returns, not prices; ${returnsAdvice(options)}${otherwise}`,
      { key: 'returns' },
    );
  }
  if (faulty >= 0) {
    throw new InputError(
      `${table.place(rows[faulty].line)}: the price ${values[faulty]} in ${quoted(column.name)} is not above zero; correct it, or leave the cell empty`,
    );
  }
}

/** The sum of the columns on each of the layout's rows. The decimal mark comes from `whole`, which may have more. */
function readValues(
  whole: Layout,
  layout: Layout,
  columns: Column[],
  options: PriceOptions,
  warnings: string[],
): Float64Array {
  const { table } = layout;
  const { returns } = options;
  // A cell that shows 5% holds 0.05, which is right as it stands for the other kinds of return.
  const ignoreFormats = returns !== 'percent';
  const sums = new Float64Array(layout.rows.length);
  for (const column of columns) {
    const decimal = decimalMarkOf(table, whole.rows, [column.index], options);
    const last = whole.rows[whole.rows.length - 1];
    const isCut = layout.rows.at(-1) === last && endsInside(whole, column.index, decimal, !returns);
    if (isCut) warnings.push(`${table.place(last.line)}: left out the last line, which seems to be cut short`);
    const rows = isCut ? layout.rows.slice(0, -1) : layout.rows;
    const { values, percent } = readNumbers(table, rows, column.index, { ...options, decimal, ignoreFormats });
    if (!returns) checkPrices(layout, column, values, percent, options);
    else if (percent && returns !== 'percent') {
      throw new InputError(
        `${table.name}: ${quoted(column.name)} has percent signs; give ${setting(options, 'returns', 'percent')}`,
        { key: 'returns' },
      );
    }
    sums.forEach((sum, row) => (sums[row] = MISSING_RETURNS.includes(values[row]) ? NaN : sum + values[row]));
    if (
      returns === 'percent' &&
      !percent &&
      columns.length === 1 &&
      rows.length > 11 &&
      !values.some((value) => Math.abs(value) > 0.3)
    ) {
      warnings.push(
        `${table.name}: no return is larger than 0.3%; if 0.05 stands for 5%, give ${setting(options, 'returns', 'decimal')}`,
      );
    }
  }
  return sums;
}

export async function readPrices(file: InputFile, options: PriceOptions): Promise<PriceHistory> {
  checkChoices(options);
  const { from, to } = rangeOf(options);
  const whole = oneSecurity(findLayout(await readTable(file, options), options), options);
  const { table } = whole;
  const { days, times } = readDates(whole, options);
  const newestFirst = (days[0] - days[days.length - 1] || times[0] - times[times.length - 1]) > 0;
  const columns = chooseColumns(whole, newestFirst, options);
  const column = columns.map(({ name }) => name).join(' + ');

  const inRange = (_: unknown, row: number): boolean => days[row] >= from && days[row] <= to;
  const layout = { ...whole, rows: whole.rows.filter(inRange) };
  if (layout.rows.length === 0) {
    const sorted = days.toSorted();
    const span = `${isoOf(sorted[0])} to ${isoOf(sorted[sorted.length - 1])}`;
    throw new InputError(`${table.name} runs from ${span}, and has no row within the dates asked for`, {
      key: from > sorted[0] ? 'from' : 'to',
    });
  }
  const warnings = [...whole.warnings];
  const values = readValues(whole, layout, columns, options, warnings);
  const skippedRows = values.filter(Number.isNaN).length + (whole.undated ?? 0);
  if (values.every(Number.isNaN)) {
    throw new InputError(
      `${table.name} has no number in ${quoted(column)}; choose another with ${setting(options, 'column')}`,
      { key: 'column' },
    );
  }

  const read = toSeries(layout, { days: days.filter(inRange), times: times.filter(inRange) }, values, options);
  if (read.shuffled) warnings.push(`${table.place(read.shuffled)}: the dates are out of order here, and were sorted`);
  if (options.returns && read.intraday) {
    throw new InputError(`${table.name} has several returns a day; give prices, or one return a day`, {
      key: 'returns',
    });
  }
  if (options.returns && values.subarray(1, -1).some(Number.isNaN)) {
    warnings.push(`${table.name}: some returns are missing, and the level is carried over them unchanged`);
  }
  const series = options.returns ? compound(table, read, options) : read;
  const dates = Array.from(series.days, isoOf);
  const what = options.returns ? `${counted(read.days.length, 'return')} compounded` : counted(dates.length, 'price');
  const source =
    columns[0].labels.length > 0 ? `column ${quoted(columns.map(({ heading }) => heading).join(' + '))}` : column;
  return {
    column,
    dates,
    prices: series.values,
    ...(!options.returns && { lines: series.lines }),
    skippedRows,
    summary: [
      `${table.name}: ${source}${options.symbol === undefined ? '' : ` of ${quoted(options.symbol)}`}`,
      `${what} from ${dates[0]} to ${dates.at(-1)}`,
      ...read.remarks,
      `${counted(skippedRows, 'row')} skipped`,
    ].join(', '),
    warnings: [...warnings, ...warningsOf(table, series, !options.returns)],
  };
}
