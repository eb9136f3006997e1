import { InputError } from '@longhedge/core';
import { monthNamed, monthsFitting, wordsOf } from '../table/month-names.js';
import { isNumeric } from '../table/numbers.js';
import { type Cell, quoted, type Row, setting, type Table } from '../table/table.js';
import { refuseGrid } from './grids.js';
import type { PriceOptions } from './index.js';
import {
  type DateFormat,
  epochs,
  NUMERIC_FORMATS,
  serials,
  serialsFrom1904,
  written,
  writtenIn,
  years,
} from '../dates/stamp.js';
import { fold, roleOf } from './words.js';

const SAMPLE_ROWS = 400;
const MOST_COLUMNS = 60;
const MOST_HEADER_WORDS = 3;

export interface DateColumn {
  readonly column: number;
  readonly format: DateFormat;
}

interface Candidate extends DateColumn {
  /** The sample's rows that hold a real date here, and a number elsewhere. */
  readonly score: number;
  readonly distinct: number;
  /** The dates are written as plain numbers, which could be something else. */
  readonly numeric: boolean;
}

export const sameName = (cell: Cell | undefined, name: string): boolean =>
  cell !== undefined && fold(String(cell)).replace(/\s+/g, ' ') === fold(name.trim()).replace(/\s+/g, ' ');

/** Prices and volumes can pass for dates one by one, but do not run in one direction. */
function runsOneWay(days: readonly (readonly number[])[]): boolean {
  return [0, 1, 2].some((order) => {
    const steps = days.slice(1).map((day, i) => day[order] - days[i][order]);
    const most = Math.max(steps.filter((step) => step >= 0).length, steps.filter((step) => step <= 0).length);
    return most >= 0.9 * steps.length && steps.some((step) => Math.abs(step) > 0);
  });
}

const isEpochTitle = (title: Cell): boolean => /^(?:ts?|unix|epoch)$/i.test(String(title));

/** The words over a column, from the top down. A title, which is a phrase or stands alone, is none of them. */
function headersIn(sample: readonly Row[], column: number): { cell: Cell; isLast: boolean }[] {
  const hasNumber = (row: Row | undefined): boolean => !!row?.cells.some(isNumeric);
  return sample.flatMap(({ cells }, i) => {
    const cell = cells[column];
    if (typeof cell !== 'string' || /\d/.test(cell)) return [];
    const isAlone = cells.every((other, at) => at === column || other === '');
    const isLast =
      hasNumber(sample[i + 1]) ||
      (hasNumber(sample[i + 2]) && sample[i + 1].cells[column] === '' && !isAlone && column > 0);
    const isTitle = isLast ? isAlone && roleOf(cell) !== 'date' : isAlone || cell.split(' ').length > MOST_HEADER_WORDS;
    return isTitle ? [] : [{ cell, isLast }];
  });
}

function candidatesIn(sample: readonly Row[], column: number, asked: boolean, from1904 = false): Candidate[] {
  const valued = sample.filter(({ cells }) => cells.some((cell, at) => at !== column && isNumeric(cell)));
  const headers = headersIn(sample, column);
  const roles = headers.map(({ cell }) => roleOf(String(cell)));
  const named = asked || roles.includes('date') || (roles.includes('time') && column === 0);
  const namedOtherwise = roles.some((role, i) => role && headers[i].isLast);
  const leads = sample.every(
    ({ cells }) => column === 0 || !isNumeric(cells[column]) || !cells.slice(0, column).some(isNumeric),
  );
  // Web services head their Unix times with a letter, and put them in any column.
  const numeric =
    named || (leads && !namedOtherwise)
      ? NUMERIC_FORMATS
      : headers.some(({ cell }) => isEpochTitle(cell))
        ? [epochs]
        : [];
  const text = writtenIn(valued.map(({ cells }) => cells[column]));
  const ownSerials = from1904 ? serialsFrom1904 : serials;
  const formats = [text, ...numeric.map((format) => (format === serials ? ownSerials : format))];
  return formats.flatMap((format) => {
    const stamps = valued.flatMap(({ cells }) => format(cells[column]) ?? []);
    const days = stamps.map((stamp) => stamp.days).filter((readings) => readings.some((day) => !Number.isNaN(day)));
    if (days.length === 0) return [];
    if (format !== text && !named) {
      const isPlainSerial = stamps.every(
        ({ time, days }) => time === 0 && days[0] > -15_000 && days[0] < Date.now() / 864e5 + 366,
      );
      if (!runsOneWay(days) || (format === ownSerials && !isPlainSerial)) return [];
    }
    return [{ column, format, score: days.length, distinct: new Set(days.map(String)).size, numeric: format !== text }];
  });
}

function namedColumn(table: Table, sample: readonly Row[], name: string): number {
  const header = sample.find(({ cells }) => cells.some((cell) => sameName(cell, name)));
  if (/^[1-9]\d*$/.test(name)) return Number(name) - 1;
  if (header) return header.cells.findIndex((cell) => sameName(cell, name));
  throw new InputError(`${table.name} has no column ${quoted(name)}`, { key: 'dateColumn' });
}

/** The first rows, short of a second table, whose dates may be of another kind. */
function sampleOf(rows: readonly Row[]): Row[] {
  const sample = rows.slice(0, SAMPLE_ROWS).map(({ line, cells }) => ({ line, cells: cells.slice(0, MOST_COLUMNS) }));
  const full = sample.map(({ cells }) => cells.filter(isNumeric).length > 1);
  const end = sample.findIndex(
    ({ cells }, i) =>
      i > 2 && full[i - 1] && full[i - 2] && full[i - 3] && !cells.some(isNumeric) && !cells.some(written),
  );
  return end < 0 ? sample : sample.slice(0, end);
}

/** Throws if a cell would be a date, but that its month's name fits several months. */
export function refuseAmbiguousMonth(table: Table, line: number, cell: Cell | undefined): void {
  if (typeof cell !== 'string' || !/\d\d/.test(cell) || isNumeric(cell) || cell.length > 40) return;
  const unknown = wordsOf(cell).filter((word) => monthNamed(word) === undefined);
  const months = unknown.length === 1 ? monthsFitting(unknown[0]) : [];
  if (months.length < 2) return;
  throw new InputError(
    `${table.place(line)}: the month in ${quoted(cell)} could be month ${months.join(' or ')}; write the dates as YYYY-MM-DD`,
  );
}

/** Whether most rows of numbers have a date in some column. */
export function hasDates(rows: readonly Row[]): boolean {
  const sample = sampleOf(rows).slice(0, SAMPLE_ROWS / 8);
  const valued = sample.filter(({ cells }) => cells.some(isNumeric));
  return !!valued
    .at(-1)
    ?.cells.some((_, column) => candidatesIn(sample, column, false).some(({ score }) => score > valued.length / 2));
}

/** Which column holds the dates, and in what format, going by the table's first rows. */
export function findDates(table: Table, options: PriceOptions): DateColumn {
  const sample = sampleOf(table.rows);
  const width = Math.max(...sample.map(({ cells }) => cells.length));
  const asked = options.dateColumn === undefined ? undefined : namedColumn(table, sample, String(options.dateColumn));
  const columns = asked === undefined ? Array.from({ length: width }, (_, column) => column) : [asked];
  const found = columns.flatMap((column) => candidatesIn(sample, column, asked !== undefined, table.from1904));
  const most = Math.max(...found.map(({ score }) => score));
  const likely = found.filter(({ score }) => score > most / 2);
  // The years down the side of a grid are dates too, but the user may want just one of its months.
  const areYears =
    likely.every(({ numeric }) => numeric) &&
    likely.some(({ format, column }) => format === years && column === 0) &&
    options.column === undefined;
  if (likely.length === 0 || areYears) refuseGrid(table);
  if (likely.length === 0) {
    for (const { line, cells } of sample)
      for (const column of columns) refuseAmbiguousMonth(table, line, cells[column]);
    const advice = `a price history needs a date and a price on each row; if a column does hold dates, name it with ${setting(options, 'dateColumn')}, or write them as YYYY-MM-DD`;
    const where = asked === undefined ? '' : ` in column ${asked + 1}`;
    throw new InputError(`${table.name}: found no dates${where} with numbers beside them; ${advice}`, {
      key: asked === undefined ? [] : 'dateColumn',
    });
  }
  const plain = likely.filter(({ numeric }) => !numeric);
  const pool = plain.length > 0 ? plain : likely;
  // A column that repeats one date, such as the day of the download, is not the history's.
  const varied = Math.max(...pool.map(({ distinct }) => distinct));
  const [first, ...others] = pool.filter(({ distinct }) => distinct > varied / 2);
  const rival = others.find(({ column }) => column !== first.column);
  const differ = ({ cells }: Row, other: Candidate): boolean => {
    const [one, two] = [first, other].map(({ column, format }) => format(cells[column])?.days);
    return !!one && !!two && !one.some((day) => two.includes(day));
  };
  if (rival && sample.some((row) => differ(row, rival))) {
    if (varied === 1) refuseGrid(table);
    throw new InputError(
      `${table.name} has different dates in columns ${first.column + 1} and ${rival.column + 1}; choose with ${setting(options, 'dateColumn')}`,
      { key: 'dateColumn' },
    );
  }
  return pool.filter(({ column }) => column === first.column).sort((a, b) => b.score - a.score)[0];
}
