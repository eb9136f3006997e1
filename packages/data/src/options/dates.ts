import { DAY, isoOf } from '../dates/days.js';
import { DATE_ORDERS, NUMERIC_FORMATS, serials, takeTime, written, type Stamp } from '../dates/stamp.js';
import { isMissing } from '../table/numbers.js';
import { setting, type Cell } from '../table/table.js';
import { cellOf, type Field, type Layout, type Located } from './fields.js';
import type { OptionFileOptions } from './index.js';
import { refuse } from './values.js';

export const isWrittenDate = (cell: Cell): boolean => written(cell)?.days.some((day) => !Number.isNaN(day)) ?? false;

/** A number from 30000 on is a spreadsheet's serial, YYYYMMDD or a Unix time, and no time to expiry. */
export const isDate = (cell: Cell | undefined): boolean =>
  cell !== undefined && (isWrittenDate(cell) || Number(String(cell).replace(',', '.')) >= 30_000);

/** The days between the epochs of the two date systems of spreadsheets. */
const FROM_1904 = 1462;

function centuryLater(day: number): number {
  const date = new Date(day * DAY);
  return date.setUTCFullYear(date.getUTCFullYear() + 100) / DAY;
}

/** The day of a cell under each of `DATE_ORDERS`. */
function readingsOf(layout: Layout, located: Located): readonly number[] {
  const cell = cellOf(located);
  const isValid = (stamp?: Stamp): boolean => stamp?.days.some((day) => !Number.isNaN(day)) ?? false;
  const format = [written, ...NUMERIC_FORMATS].find((each) => isValid(each(cell)));
  const stamp = format?.(cell);
  if (!stamp) refuse(layout, located, 'is not a date');
  const parts = takeTime(String(cell)).rest.match(/\d+|\p{L}{3,}/gu) ?? [];
  if (
    format === written
      ? typeof cell === 'string' && parts.length < 3 && !/^\d{8}/.test(cell)
      : /^(?:19|20)\d\d(?:\d\d)?$/.test(String(cell))
  ) {
    refuse(layout, located, 'has no day; write the date as YYYY-MM-DD');
  }
  if (format === serials && layout.table.from1904) return stamp.days.map((day) => day + FROM_1904);
  const days = stamp.short === 'named' ? stamp.days.map(() => stamp.days[0]) : stamp.days;
  // Two digits are taken for a year of the past, but expiries lie ahead.
  return stamp.short ? days.map((day) => (day < 3652 ? centuryLater(day) : day)) : days;
}

/**
 * The days since 1970-01-01 in some fields, one for each entry and NaN where it has none. The order of day and month is
 * decided from all of them together.
 */
export function daysOf(layout: Layout, fields: readonly Field[], options: OptionFileOptions): Float64Array[] {
  const known = new Map<Cell | undefined, { located: Located; readings: readonly number[] }>();
  for (const located of fields.flatMap((field) => layout.entries.flatMap((entry) => entry[field] ?? []))) {
    const cell = cellOf(located);
    if (!known.has(cell) && !isMissing(cell)) known.set(cell, { located, readings: readingsOf(layout, located) });
  }
  const dates = [...known.values()];
  let orders = options.dateOrder ? [DATE_ORDERS.indexOf(options.dateOrder)] : [0, 1, 2];
  for (const { located, readings } of dates) {
    const possible = orders.filter((order) => !Number.isNaN(readings[order]));
    if (possible.length === 0) {
      const reason = options.dateOrder ? `${setting(options, 'dateOrder')} says` : 'other dates must be';
      refuse(layout, located, `is not a date when read ${DATE_ORDERS[orders[0]]}, as ${reason}`);
    }
    orders = possible;
  }
  const doubt = dates.find(({ readings }) => orders.some((order) => readings[order] !== readings[orders[0]]));
  if (doubt) {
    const choices = orders.map(
      (order) => `${setting(options, 'dateOrder', DATE_ORDERS[order])} for ${isoOf(doubt.readings[order])}`,
    );
    refuse(
      layout,
      doubt.located,
      `is an ambiguous date, and no other settles it; give ${choices.join(', or ')}`,
      'dateOrder',
    );
  }
  return fields.map((field) =>
    Float64Array.from(layout.entries, (entry) => known.get(cellOf(entry[field]))?.readings[orders[0]] ?? NaN),
  );
}
