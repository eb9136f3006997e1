import { InputError } from '@longhedge/core';
import { monthNamesOf, wordsOf } from '../table/month-names.js';
import { isNumeric } from '../table/numbers.js';
import type { Cell, Table } from '../table/table.js';
import { writtenIn } from '../dates/stamp.js';

const ROWS_SEARCHED = 40;
const MOST_COLUMNS = 60;

/** Whether three neighbours among the cells are the bare names of successive months. */
function namesMonths(cells: readonly Cell[]): boolean {
  const texts = cells.map(String).filter((text) => !/\d/.test(text) && wordsOf(text).length === 1);
  if (texts.length < 3) return false;
  // The first may be the corner of the grid.
  const names = monthNamesOf(texts.slice(1));
  const months = texts.map((text) => names(wordsOf(text)[0]) || NaN);
  return months.some((month, i) =>
    [1, -1].some((step) => months[i + 1] === month + step && months[i + 2] === month + 2 * step),
  );
}

/** Refuses a table whose time runs across its columns, wholly or in part, and says so. */
export function refuseGrid(table: Table): void {
  const rows = table.rows
    .slice(0, ROWS_SEARCHED)
    .map(({ line, cells }) => ({ line, cells: cells.slice(0, MOST_COLUMNS) }));
  const refuse = (line: number, layout: string, advice = 'rearrange it'): never => {
    throw new InputError(
      `${table.place(line)}: ${layout}, which is not read; ${advice} to have a row for each date, with the whole date in one column and the price in another`,
    );
  };
  for (const { line, cells } of rows) {
    if (namesMonths(cells)) refuse(line, 'the layout is a calendar grid, with a column for each month');
    if (cells.filter(writtenIn(cells)).length > 2)
      refuse(line, 'the dates run across the columns', 'transpose the table');
  }
  const valued = rows.filter(({ cells }) => cells.filter(isNumeric).length > 1 && !isNumeric(cells[0]));
  if (namesMonths(valued.map(({ cells }) => cells[0]))) {
    refuse(valued[0].line, 'the layout is a calendar grid, with a row for each month');
  }
}
