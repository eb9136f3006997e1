import { InputError } from '@longhedge/core';
import { type Cell, quoted, type Row, setting } from '../table/table.js';
import { isoOf, monthOf, usualGap, weekdayOf } from '../dates/days.js';
import type { PriceOptions } from './index.js';
import type { Layout } from './layout.js';
import { DATE_ORDERS, type Stamp, takeTime, writtenIn, years } from '../dates/stamp.js';
import { fold } from './words.js';

/** The day, and the time within it, of each row. */
export interface Dates {
  readonly days: Float64Array;
  readonly times: Float64Array;
}

const stepsOf = (days: Float64Array): Float64Array => days.subarray(1).map((day, i) => day - days[i]);

function isOrdered(days: Float64Array): boolean {
  const steps = stepsOf(days);
  return steps.every((step) => step >= 0) || steps.every((step) => step <= 0);
}

/** Whether rising days skip no day, weekday, week, month, quarter or year. */
function isRegular(days: Float64Array): boolean {
  const steps = stepsOf(days);
  const months = stepsOf(days.map(monthOf));
  return (
    [1, 7].some((length) => steps.every((step) => step === length)) ||
    steps.every((step, i) => weekdayOf(days[i]) < 5 && step === (weekdayOf(days[i]) === 4 ? 3 : 1)) ||
    [1, 3, 6, 12].some((length) => months.every((step, i) => step === length && steps[i] > 24 * length))
  );
}

/** The one reading under which the dates are in order and evenly spaced, if the others clearly are not. */
function evenest(orders: readonly number[], readings: readonly Float64Array[]): number | undefined {
  const ordered = orders.filter((order) => isOrdered(readings[order]));
  const spaced = ordered.map((order) => {
    const days = Float64Array.from(new Set(readings[order])).sort();
    const longest = stepsOf(days).reduce((most, step) => Math.max(most, step), 0);
    return { order, count: days.length, regular: isRegular(days), unevenness: longest / usualGap(days) };
  });
  if (spaced.some(({ count }) => count < 4)) return undefined;
  const regular = spaced.filter((reading) => reading.regular);
  if (regular.length > 0) return regular.length === 1 ? regular[0].order : undefined;
  const [best, next] = spaced.sort((a, b) => a.unevenness - b.unevenness);
  if (!best) return undefined;
  if (!next) return best.count >= 8 || best.unevenness < 8 ? best.order : undefined;
  return next.unevenness > 10 * best.unevenness ? best.order : undefined;
}

function chooseOrder(layout: Layout, readings: readonly Float64Array[], named: boolean, options: PriceOptions): number {
  if (options.dateOrder) return DATE_ORDERS.indexOf(options.dateOrder);
  const faults = readings.map((days) => days.reduce((count, day) => count + Number(Number.isNaN(day)), 0));
  const fewest = Math.min(...faults);
  const same = (a: number, b: number): boolean => readings[a].every((day, i) => Object.is(day, readings[b][i]));
  const orders = [0, 1, 2]
    .filter((order) => faults[order] === fewest)
    .filter((order, i, all) => !all.slice(0, i).some((other) => same(order, other)));
  if (orders.length === 1 || fewest > 0) return orders[0];
  // Beside a month's name, the day comes first unless the spacing says otherwise.
  const order = evenest(orders, readings) ?? (named ? orders[0] : undefined);
  if (order !== undefined) return order;
  const row = readings[orders[0]].findIndex((day, i) => orders.some((other) => readings[other][i] !== day));
  const { line, cells } = layout.rows[row];
  const choices = orders.map(
    (other) => `${setting(options, 'dateOrder', DATE_ORDERS[other])} for ${isoOf(readings[other][row])}`,
  );
  throw new InputError(
    `${layout.table.place(line)}: the date ${quoted(cells[layout.dates.column])} is ambiguous, and no other row settles it; give ${choices.join(', or ')}`,
    { key: 'dateOrder' },
  );
}

function timeIn(cell: Cell | undefined): number {
  if (typeof cell === 'object') return cell.getTime();
  return takeTime(String(cell)).time ?? (Number(cell) || 0);
}

/** A year, a month and perhaps a day may each have a column. */
function stampReader({ dates, columns, rows }: Layout): (row: Row) => Stamp | undefined {
  const [month, day] = [/^(?:month|monat|mois|mes)$/, /^(?:day|tag|jour|dia)$/].map(
    (pattern) => columns.find(({ name }) => pattern.test(fold(name)))?.index,
  );
  if (dates.format !== years || month === undefined) return ({ cells }) => dates.format(cells[dates.column]);
  const parts = day === undefined ? [dates.column, month] : [dates.column, month, day];
  const joined = ({ cells }: Row): string => parts.map((column) => cells[column]).join('-');
  const format = writtenIn(rows.slice(0, 400).map(joined));
  return (row) => format(joined(row));
}

/** Faults that leave each date plausible, and show only in the column as a whole. */
function checkColumn({ table, rows, dates }: Layout, days: Float64Array, short: Stamp['short']): void {
  const refuse = (row: number, cause: string): never => {
    throw new InputError(`${table.place(rows[row].line)}: ${quoted(rows[row].cells[dates.column])} ${cause}`);
  };
  if (short === 'month' && days.length > 1 && usualGap(days) > 100) {
    refuse(0, 'may be a day without a year; write the dates as YYYY-MM-DD');
  }
  if (isOrdered(days)) return;
  const leap = short ? stepsOf(days).findIndex((step) => Math.abs(step) > 98 * 365) : -1;
  if (leap >= 0) refuse(leap + 1, 'falls a century away from the row before; write the years with four digits');
  const typed = rows.map(({ cells }) => typeof cells[dates.column] === 'object');
  if (typed.includes(true) && typed.includes(false)) {
    refuse(
      typed.indexOf(false),
      'is text among dates that are out of order, so the spreadsheet may have swapped days and months; use the original download',
    );
  }
}

/** Reads the column of dates, with the order of day and month decided from all of it. */
export function readDates(layout: Layout, options: PriceOptions): Dates {
  const { table, rows, clock } = layout;
  const readings = DATE_ORDERS.map(() => new Float64Array(rows.length));
  const times = new Float64Array(rows.length);
  const stampOf = stampReader(layout);
  let short: Stamp['short'];
  rows.forEach((row, i) => {
    const stamp = stampOf(row);
    readings.forEach((days, order) => (days[i] = stamp?.days[order] ?? NaN));
    times[i] = clock === undefined ? (stamp?.time ?? 0) : timeIn(row.cells[clock]);
    short ??= stamp?.short;
  });
  const order = chooseOrder(layout, readings, short === 'named', options);
  const days = readings[order];
  const faulty = days.findIndex(Number.isNaN);
  if (faulty >= 0) {
    const { line, cells } = rows[faulty];
    const otherwise = readings.some((other) => !Number.isNaN(other[faulty]));
    const how = otherwise
      ? ` when read ${DATE_ORDERS[order]}, as ${options.dateOrder ? `${setting(options, 'dateOrder')} says` : 'other rows must be'}`
      : '';
    throw new InputError(`${table.place(line)}: ${quoted(cells[layout.dates.column])} is not a date${how}`, {
      key: otherwise && options.dateOrder ? 'dateOrder' : [],
    });
  }
  checkColumn(layout, days, short);
  return { days, times };
}
