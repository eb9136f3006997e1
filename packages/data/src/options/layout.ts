import { InputError } from '@longhedge/core';
import { isNumeric } from '../table/numbers.js';
import { printable, quoted, someOf, type Cell, type Row, type Table } from '../table/table.js';
import { chainAt } from './chain.js';
import { isWrittenDate } from './dates.js';
import { headerOf, type Field, type Layout, type Located } from './fields.js';
import { gridAt } from './grid.js';
import type { OptionFileOptions } from './index.js';

const MOST_TITLE_ROWS = 50;
const MOST_ROWS = 250_000;
const MOST_CELLS = 10_000_000;

/** Says what a table without options is, as far as its cells tell. */
function noOptions({ name, rows }: Table): InputError {
  const header = rows.slice(0, MOST_TITLE_ROWS).find(({ cells }) => cells.length > 1 && !cells.some(isNumeric));
  const names = header?.cells.filter((cell) => cell !== '') ?? [];
  const columns = names.length > 0 ? ` Its columns are ${someOf(names.map(quoted))}.` : '';
  const dates = rows.map(({ cells }) => cells[0]).filter(isWrittenDate);
  const hasStrikes = names.some((cell) => headerOf(cell)?.field === 'strike');
  if (!hasStrikes && dates.length > rows.length / 2 && new Set(dates.map(String)).size === dates.length) {
    return new InputError(
      `${name} is a history, with one row for each of ${dates.length} dates from ${printable(dates[0])} to ${printable(dates[dates.length - 1])}, and no strikes.${columns} A calibration needs one day's options, by strike and expiry.`,
    );
  }
  return new InputError(
    `${name} has no header of an option chain ("strike" and "expiry", with "bid" and "ask", "price" or "implied volatility"), nor of a grid of strikes by expiries.${columns}`,
  );
}

/** The first row that heads a chain, or else the first that heads a grid. */
export function findLayout(table: Table, options: OptionFileOptions): Layout {
  const { name, rows } = table;
  if (rows.length > MOST_ROWS || rows.reduce((sum, { cells }) => sum + cells.length, 0) > MOST_CELLS) {
    throw new InputError(
      `${name} is over the limit of ${MOST_ROWS} rows or ${MOST_CELLS} cells; keep one day's options on one underlying`,
    );
  }
  for (const layoutAt of [chainAt, gridAt]) {
    for (let at = 0; at < Math.min(rows.length, MOST_TITLE_ROWS); at++) {
      const layout = layoutAt(table, at, options);
      if (!layout) continue;
      if (layout.entries.length === 0) throw new InputError(`${name} has a header, but no options below it`);
      if (layout.entries.length > 2 * MOST_ROWS)
        throw new InputError(`${name} is over the limit of ${2 * MOST_ROWS} quotes`);
      return withTitles(layout);
    }
  }
  throw noOptions(table);
}

/** What lines above the header may state. There, the last price is the underlying's. */
const TITLED: readonly Field[] = ['spot', 'date', 'rate', 'dividendYield'];

function titleField(label: Cell, value: Cell | undefined): Field | undefined {
  const field = /^(?:last|underlying)\W*$/i.test(String(label)) ? 'spot' : headerOf(label)?.field;
  const fits = field === 'date' ? value !== undefined && isWrittenDate(value) : isNumeric(value);
  return field && TITLED.includes(field) && fits ? field : undefined;
}

/** Gives every option what the titles state, as `Last: 4500.5` or in two cells, unless a column states it too. */
function withTitles(layout: Layout): Layout {
  const stated: Partial<Record<Field, Located>> = {};
  const rows: Row[] = [];
  // Each value gets a column of its own, so that it borrows the table's decimal mark only if it shows none.
  const column = layout.rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  for (const { line, cells, percentColumns } of layout.titles) {
    cells.forEach((cell, i) => {
      const [, before, after] = /^[#\s]*([^:=]+)[:=]\s*(\S.*)$/.exec(String(cell).slice(0, 200)) ?? [];
      const [label, value] = after === undefined ? [cell, cells[i + 1]] : [before, after];
      const field = titleField(label, value);
      if (!field || stated[field]) return;
      const isPercent = after === undefined && percentColumns?.has(i + 1);
      const row = {
        line,
        cells: [...Array<Cell>(column).fill(''), value],
        percentColumns: new Set(isPercent ? [column] : []),
      };
      stated[field] = { row, column, label: String(label) };
      rows.push(row);
    });
  }
  if (rows.length === 0) return layout;
  return {
    ...layout,
    rows: [...rows, ...layout.rows],
    entries: layout.entries.map((entry) => ({ ...stated, ...entry })),
  };
}
