import { InputError } from '@longhedge/core';
import { NUMERIC_FORMATS, written, type DateFormat } from '../dates/stamp.js';
import { roleOf } from '../prices/words.js';
import { inPercent, isMissing, showsPercent } from '../table/numbers.js';
import { type Cell, printable, type Row, type Table } from '../table/table.js';
import type { Publication } from './publishers.js';
import { hasNumber, labelOf, numberIn, type TenorLabel, type TenorUnit } from './tenors.js';

/** One cell of a curve. */
export interface Quote {
  /** In years, or as written where the layout's tenors are plain. */
  readonly tenor: number;
  readonly date?: Cell;
  readonly cell: Cell;
  readonly line: number;
}

/** The quotes of one curve, on all its dates. */
export interface QuotedCurve {
  readonly name: string;
  /** The headings and cells that describe this curve alone. */
  readonly labels: readonly string[];
  readonly publication?: Publication;
  /** From 1, if the curve has a column of its own. */
  readonly column?: number;
  readonly quotes: Quote[];
}

export interface Quotes {
  readonly curves: readonly QuotedCurve[];
  /** The text above the rates. */
  readonly headings: readonly string[];
  readonly tenorUnit?: TenorUnit;
  readonly dateFormat: DateFormat;
  readonly warnings: readonly string[];
}

export const isText = (cell: Cell | undefined): cell is string =>
  typeof cell === 'string' && !isMissing(cell) && !hasNumber(cell);
export const textsOf = (cells: readonly Cell[]): string[] => cells.filter(isText);
export const indicesOf = (rows: readonly Row[]): number[] => [
  ...Array(rows.reduce((most, { cells }) => Math.max(most, cells.length), 0)).keys(),
];

/** A rate's cell as it is shown: a workbook's 0.0466 in the format of a percentage is `4.66%`. */
export function shownIn(row: Row, column: number): Cell {
  const cell = row.cells[column] ?? '';
  return typeof cell === 'number' && showsPercent(row, column) ? `${inPercent(cell)}%` : cell;
}

export const tenorIn = (cell: Cell | undefined, plain: boolean): TenorLabel | undefined =>
  plain ? (hasNumber(cell) ? { tenor: numberIn(cell), rest: '' } : undefined) : labelOf(cell);

/** The column in which most rows have a date. Numbers count as dates under a heading that says so, or in the first. */
export function findDateColumn(
  above: readonly Row[],
  rows: readonly Row[],
  columns: readonly number[],
): { column: number; format: DateFormat } | undefined {
  const sample = rows.slice(-200);
  const found = columns.flatMap((column) => {
    const isNamed = above.some(({ cells }) => roleOf(String(cells[column])) === 'date');
    const cells = sample.map((row) => row.cells[column]);
    const mayBeNumbers = isNamed || (column === 0 && cells.every((cell) => !(numberIn(cell) < 10_000)));
    const formats = mayBeNumbers ? [written, ...NUMERIC_FORMATS] : [written];
    const format = formats.find(
      (read) => cells.filter((cell) => read(cell)?.days.some(Number.isFinite)).length > sample.length / 3,
    );
    const isMaturity = above.some((row) => /matur|expir|end date/i.test(String(row.cells[column]))) && column > 0;
    return format && !isMaturity ? [{ column, format }] : [];
  });
  return found[0];
}

/** A number that was split at an unquoted comma, or a heading at a space, would move rates to other tenors. */
export function checkWidths(table: Table, header: Row | undefined, rows: readonly Row[]): void {
  if (!header) return;
  const width = header.cells.length;
  const uneven = rows.find(({ cells }) =>
    table.separator === ' ' ? cells.length !== width : table.separator && cells.slice(width).some(hasNumber),
  );
  if (!uneven) return;
  const advice =
    table.separator === ' '
      ? 'spaces do not show which is which, so save the file as CSV'
      : 'each column needs a heading, and a number with a comma in it needs quotation marks';
  throw new InputError(
    `${table.place(uneven.line)}: ${uneven.cells.length} cells where the header has ${width}; ${advice}`,
  );
}

/** The columns of text that tell apart rows with the same key, such as a currency beside each date. */
export function namingColumns(rows: readonly Row[], columns: readonly number[], keyOf: (row: Row) => string): number[] {
  const countWith = (chosen: readonly number[]): number =>
    new Set(rows.map((row) => [keyOf(row), ...chosen.map((column) => row.cells[column])].join('\n'))).size;
  const chosen: number[] = [];
  let count = countWith([]);
  for (const column of columns) {
    if (count === rows.length) break;
    if (!rows.every(({ cells }) => isText(cells[column]))) continue;
    const finer = countWith([...chosen, column]);
    if (finer > count) chosen.push(column);
    count = finer;
  }
  return chosen;
}

/** Collects quotes under the names of their curves. */
export class CurveCollector {
  private readonly byName = new Map<string, QuotedCurve>();

  add(name: string, describe: () => Omit<QuotedCurve, 'name' | 'quotes'>, quote: Quote): void {
    let curve = this.byName.get(name);
    if (!curve) this.byName.set(name, (curve = { name: printable(name), ...describe(), quotes: [] }));
    curve.quotes.push(quote);
  }

  get curves(): QuotedCurve[] {
    return [...this.byName.values()].filter(({ quotes }) => quotes.some(({ cell }) => hasNumber(cell)));
  }
}
