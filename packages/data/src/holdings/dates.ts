import { InputError } from '@longhedge/core';
import { isoOf } from '../dates/days.js';
import { eightDigits, serials, serialsFrom1904, writtenIn, type Stamp } from '../dates/stamp.js';
import { printable, quoted, type Cell, type Row, type Table } from '../table/table.js';
import type { HoldingsFile, WrittenDate } from './index.js';

const DATE_IN_TEXT =
  /\d{1,4}[-/.]\d\d?[-/.]\d{2,4}|\d\d?\.?[- ]\p{L}{3,}\.?,?[- ]\d{4}|\p{L}{3,}\.? \d\d?,? \d{4}|\d\d?-\p{L}{3}-\d\d/gu;
/** A title's date that is not the day of the holdings. */
const OTHER_DATE = /printed|generated|created|exported|downloaded|opened|run (?:on|date)/i;

/** Two digits of a year are taken for this century: an expiry lies ahead, and holdings are recent. */
function writtenDate(cell: Cell, { days, short }: Stamp): WrittenDate | undefined {
  const iso = (day: number): string | null =>
    Number.isFinite(day) ? (short ? `20${isoOf(day).slice(2)}` : isoOf(day)) : null;
  const readings = [iso(days[0]), iso(days[1])] as const;
  return short !== 'month' && readings.some(Boolean) ? { text: printable(cell), readings } : undefined;
}

export function dateIn(table: Table, cell: Cell): WrittenDate | undefined {
  const serial = table.from1904 ? serialsFrom1904 : serials;
  const stamp =
    writtenIn([cell])(cell) ?? eightDigits(cell) ?? (/^\d{5}/.test(String(cell)) ? serial(cell) : undefined);
  return stamp && writtenDate(cell, stamp);
}

/** The date that a title gives, as in "Positions as of 2024-03-01". Of a span, it is the last. */
export function dateOfTitle(table: Table, { cells }: Row): WrittenDate | undefined {
  const text = cells.map((cell) => (typeof cell === 'object' ? printable(cell) : cell)).join(' ');
  const [stated] = text.split(OTHER_DATE);
  return (stated.match(DATE_IN_TEXT) ?? []).map((each) => dateIn(table, each)).findLast(Boolean);
}

/**
 * Gives the function that reads a file's dates. Their order is the one in which all of them are dates, and, if that
 * leaves both, the one in which the file is of `today`.
 */
export function dateReader(
  { rows, dates }: HoldingsFile,
  today?: string,
): (date: WrittenDate, place: string) => string {
  const all = [...dates, ...rows.flatMap(({ expiry }) => expiry ?? [])];
  const possible = [0, 1].filter((order) => all.every(({ readings }) => readings[order]));
  const timely = possible.filter((order) => dates.every(({ readings }) => readings[order] === today));
  const orders = timely.length > 0 ? timely : possible;
  return ({ text, readings }, place) => {
    const found = new Set(orders.length > 0 ? orders.map((order) => readings[order]) : readings);
    if (found.size === 1) return [...found][0] as string;
    const cause =
      orders.length > 0
        ? `may be ${readings.join(' or ')}`
        : 'is among dates that are written day first and month first';
    throw new InputError(`${place}: ${quoted(text)} ${cause}; write dates as YYYY-MM-DD`);
  };
}
