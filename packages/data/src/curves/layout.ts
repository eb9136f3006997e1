import { InputError } from '@longhedge/core';
import { written } from '../dates/stamp.js';
import type { Cell, Row, Table } from '../table/table.js';
import { hasNumber, headsTenors, labelOf, numberIn } from './tenors.js';

const SAMPLE_ROWS = 2000;
const HEADER_ROWS = 60;
const LEADING_COLUMNS = 60;

/**
 * Where the tenors are: along the row `at` of the table, down the column `at`, or nowhere, beside a list of rates in
 * the column `at`. Plain tenors are numbers without a unit.
 */
export interface Layout {
  readonly direction: 'across' | 'down' | 'list';
  readonly at: number;
  readonly plain: boolean;
}

/** How many different tenors some cells name. Those with a publisher's code weigh a little more. */
function scoreOf(cells: readonly Cell[]): number {
  const labels = [...new Set(cells)].flatMap((cell) => labelOf(cell) ?? []);
  return new Set(labels.map(({ tenor }) => tenor)).size + (labels.some(({ publication }) => publication) ? 0.5 : 0);
}

/** Whether numbers could be tenors by their values alone: whole months, none twice. */
const areRound = (values: readonly number[]): boolean =>
  values.length > 1 &&
  new Set(values).size === values.length &&
  values.some((value) => value >= 1) &&
  values.every((value) => value >= 0 && Math.abs(value * 12 - Math.round(value * 12)) < 0.05);

const numbersOf = (cells: readonly Cell[]): number[] => cells.map(numberIn).filter((value) => !Number.isNaN(value));
const columnOf = (rows: readonly Row[], column: number): Cell[] => rows.map(({ cells }) => cells[column]);

/** Whether row `at` holds plain tenors. Numbers under its heading would be tenors that run down instead. */
function holdsPlainTenors(rows: readonly Row[], at: number): boolean {
  const { cells } = rows[at];
  const first = cells.findIndex(hasNumber);
  const [values, below] = [numbersOf(cells), rows.slice(at + 1)];
  if (values.length < 2 || cells.some(written) || !below.some((row) => row.cells.some(hasNumber))) return false;
  const margin = cells.slice(0, first).flatMap((_, column) => numbersOf(columnOf(below, column)));
  // Dates may be written as numbers, which are larger than any tenor.
  if (margin.some((value) => value < 1000)) return false;
  if (cells.slice(0, first).some(headsTenors)) return true;
  const isDated = below.some((row) => row.cells.slice(0, first).some(written));
  return areRound(values) && (isDated || !areRound(numbersOf(columnOf(rows.slice(at), first))));
}

function plainColumn(rows: readonly Row[], columns: readonly number[]): number | undefined {
  const body = rows.filter(({ cells }) => cells.filter(hasNumber).length > 1);
  const numeric = columns.filter((column) => columnOf(body, column).some(hasNumber));
  const valuesOf = (column: number): number[] => numbersOf(columnOf(body, column));
  const areYearsOfDates = (column: number): boolean => valuesOf(column).every((value) => value > 1800);
  const headed = numeric.find(
    (column) => columnOf(rows.slice(0, HEADER_ROWS), column).some(headsTenors) && !areYearsOfDates(column),
  );
  if (headed !== undefined) return headed;
  if (body.some(({ cells }) => cells.some(written))) return undefined;
  const [first, second] = numeric.filter((column) => areRound(valuesOf(column)) && !areYearsOfDates(column));
  // A few rates may be round by chance, so tenors after the rates must be many.
  if (first !== numeric[0]) return second === undefined && body.length > 5 ? first : undefined;
  // A data frame writes its row numbers, from 0, before the tenors.
  const isCounter = numeric.length > 2 && second === numeric[1] && valuesOf(first).every((value, i) => value === i);
  return isCounter ? second : first;
}

export function findLayout(table: Table): Layout {
  // A file with a row for each date and tenor may give thousands of dates of one tenor first.
  const stride = Math.ceil(table.rows.length / SAMPLE_ROWS);
  const rows = table.rows.filter((_, i) => i < HEADER_ROWS || i % stride === 0);
  const width = Math.max(...rows.map(({ cells }) => cells.length));
  const columns = Array.from({ length: Math.min(width, LEADING_COLUMNS) }, (_, column) => column);
  const valued = rows.filter(({ cells }) => cells.some(hasNumber));
  const top = rows.slice(0, HEADER_ROWS);

  const across = top.map(({ cells }) => (cells.some(hasNumber) ? 0 : scoreOf(cells)));
  const down = columns.map((column) => scoreOf(columnOf(valued, column)));
  const [bestRow, bestColumn] = [Math.max(...across), Math.max(...down)];
  const labelled: Layout =
    bestRow > bestColumn
      ? { direction: 'across', at: across.lastIndexOf(bestRow), plain: false }
      : { direction: 'down', at: down.indexOf(bestColumn), plain: false };
  if (Math.max(bestRow, bestColumn) > 1) return labelled;

  const row = top.findIndex((_, at) => holdsPlainTenors(rows, at));
  if (row >= 0) return { direction: 'across', at: row, plain: true };
  const column = plainColumn(rows, columns);
  if (column !== undefined) return { direction: 'down', at: column, plain: true };
  const isDated = valued.some(({ cells }) => cells.some(written));
  if (Math.max(bestRow, bestColumn) === 1 && isDated) return labelled;
  if (valued.length > 1 && valued.every(({ cells }) => cells.filter((cell) => cell !== '').length === 1)) {
    return { direction: 'list', at: valued[0].cells.findIndex(hasNumber), plain: true };
  }
  throw new InputError(
    `${table.name}: found no tenors with rates beside them; a curve needs a row or a column of tenors, such as 3M, 1Y and 10Y, or numbers under the heading "years"`,
  );
}
