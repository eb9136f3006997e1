import { InputError, type InputFile } from '@longhedge/core';
import { counted, isoOf } from '../dates/days.js';
import { chooseColumns } from '../prices/choose-column.js';
import { endsInside } from '../prices/cut-line.js';
import type { PriceOptions } from '../prices/index.js';
import { findLayout, type Column } from '../prices/layout.js';
import { readDates } from '../prices/read-dates.js';
import { toSeries } from '../prices/series.js';
import { oneSecurity } from '../prices/symbols.js';
import { decimalMarkOf, readNumbers } from '../table/numbers.js';
import { readTable } from '../table/read-table.js';
import { quoted, setting } from '../table/table.js';
import type { ReadSeries } from './index.js';

/** A dated column as it is written. */
export interface RawColumn {
  readonly file: string;
  readonly column: string;
  readonly dates: readonly string[];
  readonly values: Float64Array;
  /** Whether its cells have percent signs. The values are then those before the sign. */
  readonly percent: boolean;
  readonly warnings: readonly string[];
  readonly lines: readonly number[];
  /** The file and the line of a value. */
  place(row: number): string;
}

/** Reads one column of a file that is laid out like a price history. `choose` picks it when the options name none. */
export async function readColumn(
  file: InputFile,
  options: PriceOptions,
  choose: (columns: readonly Column[]) => Column | undefined,
): Promise<RawColumn> {
  const layout = oneSecurity(findLayout(await readTable(file, options), options), options);
  const { table } = layout;
  const { days, times } = readDates(layout, options);
  const preferred = options.column === undefined ? choose(layout.columns) : undefined;
  const [column, second] = preferred ? [preferred] : chooseColumns(layout, days[0] > days[days.length - 1], options);
  if (second) throw new InputError(`${setting(options, 'column')} must name one column`, { key: 'column' });
  const decimal = decimalMarkOf(table, layout.rows, [column.index], options);
  const isCut = endsInside(layout, column.index, decimal, true);
  const rows = isCut ? layout.rows.slice(0, -1) : layout.rows;
  const { values, percent } = readNumbers(table, rows, column.index, { ...options, decimal });
  if (values.every(Number.isNaN)) {
    const advice = `choose another with ${setting(options, 'column')}`;
    throw new InputError(`${table.name} has no number in ${quoted(column.name)}; ${advice}`, { key: 'column' });
  }
  const series = toSeries(layout, { days, times }, values, options);
  const cut = `${table.place(layout.rows[layout.rows.length - 1].line)}: left out the last line, which seems to be cut short`;
  return {
    file: file.name,
    column: column.name,
    dates: Array.from(series.days, isoOf),
    values: series.values,
    lines: Array.from(series.lines),
    percent,
    warnings: [...layout.warnings, ...(isCut ? [cut] : [])],
    place: (row) => table.place(series.lines[row]),
  };
}

/** The rows of a column that have one of `values`, with a summary that calls each a `noun` and ends with `remark`. */
export function seriesOf(raw: RawColumn, values: Float64Array, noun: string, remark: string): ReadSeries {
  const { file, column, warnings } = raw;
  const dates = raw.dates.filter((_, row) => !Number.isNaN(values[row]));
  const span = `${counted(dates.length, noun)} from ${dates[0]} to ${dates.at(-1)}`;
  const summary = `${file}: column ${quoted(column)}, ${span}, ${remark}`;
  const lines = raw.lines.filter((_, row) => !Number.isNaN(values[row]));
  return { file, column, dates, lines, values: values.filter((value) => !Number.isNaN(value)), summary, warnings };
}
