import { InputError } from '@longhedge/core';
import { isMissing, isNumeric } from '../table/numbers.js';
import type { Row, Table } from '../table/table.js';
import { withoutSummaries } from './blocks.js';
import { findBody } from './body.js';
import { type DateColumn, findDates } from './find-dates.js';
import { headersOf, holdsTimes, partsOf, rolesUnder, stackOf } from './headers.js';
import type { PriceOptions } from './index.js';
import type { Role } from './words.js';

export interface Column {
  /** From 0. */
  readonly index: number;
  /** Its header, or `column 3`. */
  readonly name: string;
  /** Its whole header, where that takes several rows, or else its name. */
  readonly heading: string;
  /** Its cell in each header row, such as a field and a ticker. */
  readonly labels: readonly string[];
  readonly role?: Role;
}

/** Where the history lies in a table. */
export interface Layout {
  readonly table: Table;
  readonly dates: DateColumn;
  /** The rows that have a date. */
  readonly rows: readonly Row[];
  /** How many rows were skipped because their date is a formula's error. */
  readonly undated?: number;
  /** All but the one of dates. */
  readonly columns: readonly Column[];
  /** A column that holds the time of day. */
  readonly clock?: number;
  readonly warnings: readonly string[];
}

/** A number split at an unquoted comma, or a blank between spaces, would move a price into another column. */
function checkWidths(table: Table, rows: readonly Row[], header: readonly string[] | undefined, first: Row): void {
  const expected = header?.length ?? first.cells.length;
  if (table.separator === ',') {
    const long = rows.find(({ cells }) => cells.length > expected && cells.slice(expected).some(isNumeric));
    if (long) {
      throw new InputError(
        `${table.place(long.line)}: ${long.cells.length} cells where ${header ? 'the header has' : 'other rows have'} ${expected}; a number with a comma in it needs quotation marks, or another separator`,
      );
    }
  }
  const uneven =
    table.separator === ' ' && rows.slice(0, -1).find(({ cells }) => cells.length !== expected && cells.length > 1);
  if (uneven) {
    throw new InputError(
      `${table.place(uneven.line)}: ${uneven.cells.length} cells where other rows have ${expected}, and spaces do not show which is which; save the file as CSV`,
    );
  }
}

export function findLayout(whole: Table, options: PriceOptions): Layout {
  const { table, warnings } = withoutSummaries(whole, options);
  const dates = findDates(table, options);
  const body = findBody(table, dates);
  const { rows } = body;
  const filled = ({ cells }: Row): number => cells.filter((cell) => !isMissing(cell)).length;
  const fullest = rows.slice(0, 400).reduce((best, row) => (filled(row) > filled(best) ? row : best));
  const headers = headersOf(body.above, fullest, dates.column, table.separator === ' ');
  const main: readonly string[] | undefined = headers[0]?.names;
  checkWidths(table, rows, main, fullest);
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), main?.length ?? 0);
  const stack = stackOf(headers);
  const roles = rolesUnder(main ?? [], stack, dates.column);
  const columns = Array.from({ length: width }, (_, index): Column => {
    const name = main?.[index] || `column ${index + 1}`;
    return {
      index,
      name,
      heading: partsOf(stack, index).join(' ') || name,
      labels: headers.map(({ names }) => names[index]).filter(Boolean),
      role: roles[index],
    };
  }).filter(({ index }) => index !== dates.column);
  const clock = columns.find(({ index, role }) => holdsTimes(fullest.cells[index], role))?.index;
  return {
    table,
    dates,
    rows,
    undated: body.undated.length,
    columns: columns.filter(({ index }) => index !== clock),
    clock,
    warnings: [...warnings, ...body.warnings],
  };
}
