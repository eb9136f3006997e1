import { InputError } from '@longhedge/core';
import { isErrorValue, isMissing, isNumeric } from '../table/numbers.js';
import { type Cell, quoted, type Row, type Table } from '../table/table.js';
import { type DateColumn, refuseAmbiguousMonth } from './find-dates.js';
import { roleOf } from './words.js';

export const textOf = ({ cells }: Row): string => cells.filter((cell) => cell !== '').join('\n');
const isWord = (cell: Cell | undefined): boolean => typeof cell === 'string' && !isMissing(cell) && !isNumeric(cell);

/** The label of a row that sums up a year, which has the form of a month and its year. */
const SUMMARY = /^(?:total|sum|summe|gesamt|average|mean|year|ytd|fy|copyright)\b/i;

export interface Body {
  /** Titles and headers. */
  readonly above: Row[];
  /** The rows that have a date. */
  readonly rows: Row[];
  /** Rows whose date is a formula's error. */
  readonly undated: Row[];
  readonly warnings: string[];
}

/** Splits off the titles and headers above the history, and the footers and further tables below it. */
export function findBody(table: Table, { column, format }: DateColumn): Body {
  const hasNumber = ({ cells }: Row): boolean => cells.some((cell, at) => at !== column && isNumeric(cell));
  const isUndated = (row: Row, i: number): boolean =>
    isErrorValue(row.cells[column]) &&
    (hasNumber(row) || (!row.cells.some(isWord) && !!format(table.rows[i + 1]?.cells[column])));
  const undated = table.rows.filter(isUndated);
  const all = undated.length > 0 ? table.rows.filter((row, i) => !isUndated(row, i)) : table.rows;
  const isHeader = (row: Row): boolean =>
    !hasNumber(row) && row.cells.some((cell, at) => at !== column && isWord(cell));
  const noDate = ({ line, cells }: Row): InputError => {
    refuseAmbiguousMonth(table, line, cells[column]);
    const fault = isMissing(cells[column])
      ? 'the date is missing'
      : `${quoted(cells[column])} is not a date like the others`;
    return new InputError(`${table.place(line)}: ${fault}`);
  };
  const shapeOf = (row: Row): string =>
    String(row.cells[column])
      .replace(/\p{L}[\p{L}\p{M}\s.-]*/gu, 'a')
      .replace(/\d\d?/g, '0');
  /** Whether a row that has no date is laid out like its neighbour that has one, as with a misspelt month. */
  const isLike = (row: Row | undefined, neighbour: Row): boolean =>
    !!row &&
    hasNumber(row) &&
    typeof neighbour.cells[column] === 'string' &&
    shapeOf(row) === shapeOf(neighbour) &&
    !format(row.cells[column]) &&
    !SUMMARY.test(String(row.cells[column]));
  const hasGarbledDate = (row: Row | undefined): boolean =>
    !!row &&
    hasNumber(row) &&
    /^\W*\w?\d.*\d\w?\W*$/.test(String(row.cells[column])) &&
    !/\p{L}{4}/u.test(String(row.cells[column]));

  const dated = all.map(({ cells }) => format(cells[column]) !== undefined);
  let start = all.findIndex((row, i) => dated[i] && hasNumber(row));
  // A title may give a date and a figure. The header then still follows.
  const header = all
    .slice(start + 1, start + 6)
    .findIndex((row) => isHeader(row) && roleOf(String(row.cells[column])) === 'date');
  if (header >= 0 && dated[start + header + 2] && !all.slice(0, start).some(isHeader)) start += header + 2;
  // A first row whose price or date is faulty must not pass for a header. Only a header names columns beside a date.
  const namesColumns = (row: Row): boolean =>
    isHeader(row) && row.cells.some((cell) => !/\d/.test(String(cell)) && roleOf(String(cell)) !== undefined);
  while (dated[start - 1] && all[start - 1].cells.length > 1 && !namesColumns(all[start - 1])) start--;
  const [upper, lower] = [all[start - 2], all[start - 1]];
  const isUnderHeader = upper && isHeader(upper) && roleOf(String(upper.cells[column])) === 'date' && hasNumber(lower);
  if (
    hasGarbledDate(lower) ||
    isLike(lower, all[start]) ||
    (isUnderHeader && !/^\p{L}\D*$/u.test(String(lower.cells[column])))
  )
    throw noDate(lower);

  const above = all.slice(0, start);
  const seen = new Set(above.map(textOf));
  const rows: Row[] = [];
  let between: Row[] = [];
  for (let i = start; i < all.length; i++) {
    if (!dated[i]) {
      between.push(all[i]);
      continue;
    }
    if (between.length > 0) {
      // Downloads that were pasted together repeat their headers. Any other header begins another table.
      const fresh = between.filter((row) => !seen.has(textOf(row)) && !/^#(?!.*\n)/.test(textOf(row)));
      const faulty = fresh.find((row) => hasNumber(row) || /^\W*\d/.test(textOf(row)));
      if (between.some((row) => isHeader(row) && !/^\W*\d/.test(textOf(row))) && fresh.length > 0) {
        between = between.concat(all.slice(i));
        break;
      }
      // A date alone after the footer is that of the download.
      if (!all.slice(i, i + 50).some(hasNumber) && all.length - i <= 50) break;
      if (faulty) throw noDate(faulty);
      between = [];
    }
    rows.push(all[i]);
  }
  const last = between[0];
  if (hasGarbledDate(last) || isLike(last, rows[rows.length - 1])) throw noDate(last);
  if (rows.length > 1 && rows[rows.length - 1].cells.length === 1) rows.pop();
  const more = between.filter(hasNumber).length;
  const what = more > 1 && between.some(isHeader) ? 'a second table' : 'numbers without a date';
  const isTotal = more === 1 && between.filter(hasNumber).every(({ cells }) => cells.some(isWord));
  const warnings = more > 0 && !isTotal ? [`${table.place(last.line)}: left out ${what}, from here to the end`] : [];
  if (undated.length > 0) {
    const [{ line, cells }] = undated;
    const others = undated.length > 1 ? `, and ${undated.length - 1} more like it` : '';
    warnings.push(`${table.place(line)}: skipped this row, whose date is the error ${quoted(cells[column])}${others}`);
  }
  return { above, rows, undated, warnings };
}
