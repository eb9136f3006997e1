import { InputError } from '@longhedge/core';
import { written } from '../dates/stamp.js';
import { isMissing } from '../table/numbers.js';
import { type Cell, quoted, type Row, type Table } from '../table/table.js';
import type { Layout } from './layout.js';
import {
  checkWidths,
  CurveCollector,
  findDateColumn,
  indicesOf,
  isText,
  namingColumns,
  type Quotes,
  shownIn,
  tenorIn,
  textsOf,
} from './quotes.js';
import { hasNumber, headsTenors, type TenorLabel, unitOfHeading } from './tenors.js';

/** The tenor of each row that has one, in the order of the table. */
function tenorsOf(table: Table, { direction, at, plain }: Layout): Map<Row, TenorLabel> {
  const known = new Map<Cell, TenorLabel | undefined>();
  const tenors = new Map<Row, TenorLabel>();
  const first = table.rows.findIndex(({ cells }) => hasNumber(cells[at]));
  const last = table.rows.findLastIndex(({ cells }) => hasNumber(cells[at]));
  table.rows.forEach((row, index) => {
    const cell = row.cells[at];
    if (direction === 'list') {
      if (index >= first && index <= last) tenors.set(row, { tenor: tenors.size + 1, rest: '' });
      return;
    }
    if (!known.has(cell)) known.set(cell, tenorIn(cell, plain));
    const label = known.get(cell);
    // A title may mention a tenor, but has no number beside it.
    if (
      label &&
      (tenors.size > 0 ||
        row.cells.some((other, column) => column !== at && (hasNumber(other) || (other !== '' && isMissing(other)))))
    ) {
      tenors.set(row, label);
    }
  });
  return tenors;
}

/** Reads a table with a row for each tenor, or for each date and tenor, and a column for each curve or date. */
export function quotesDown(table: Table, layout: Layout): Quotes {
  const { at, direction } = layout;
  const tenors = tenorsOf(table, layout);
  const rows = [...tenors.keys()];
  const above = table.rows.slice(0, table.rows.indexOf(rows[0]));
  const beside = indicesOf(rows).filter((column) => column !== at || direction === 'list');
  const dates = findDateColumn(above, rows, beside);
  const headingsOf = (column: number): Cell[] => above.flatMap(({ cells }) => (cells[column] ? [cells[column]] : []));
  const numeric = beside.filter(
    (column) => column !== dates?.column && rows.some(({ cells }) => hasNumber(cells[column])),
  );
  // Statistical offices name the column of values, and put numbers that describe it in others.
  const observed = numeric.filter((column) => headingsOf(column).some((cell) => /^obs.?value$/i.test(String(cell))));
  const isIndex = (column: number): boolean =>
    (column < at && headingsOf(column).length === 0) ||
    (headingsOf(column).some((cell) => headsTenors(cell) && !/rate|yield|%/i.test(String(cell))) && numeric.length > 1);
  const columns = observed.length > 0 ? observed : numeric.filter((column) => !isIndex(column));
  const covering = above.filter(({ cells }) => columns.length > 0 && columns.every((column) => cells[column]));
  const header = covering.find(({ cells }) => !hasNumber(cells[columns[0]])) ?? covering[0];
  checkWidths(table, header ?? above.findLast(({ cells }) => cells.length > 1), rows);

  const isCoded = rows.some((row) => tenors.get(row)?.publication);
  const stray = table.rows
    .slice(above.length)
    .find(
      (row) =>
        !tenors.has(row) &&
        columns.some((column) => hasNumber(row.cells[column]) && row.cells[column] !== header?.cells[column]),
    );
  const warnings: string[] = [];
  if (stray && !isCoded) {
    const fault = `${table.place(stray.line)}: ${quoted(stray.cells[at] ?? '')} is not a tenor like the others`;
    if (stray.line < rows[rows.length - 1].line || /\d/.test(String(stray.cells[at]))) throw new InputError(fault);
    warnings.push(`${fault}, and its row was left out`);
  }

  const dateOf = ({ cells }: Row): Cell | undefined => dates && cells[dates.column];
  const repeats = new Set(rows.map((row) => `${dateOf(row)} ${tenors.get(row)?.tenor}`)).size < rows.length;
  const others = beside.filter((column) => column !== dates?.column && !numeric.includes(column));
  const naming = namingColumns(rows, others, (row) => `${dateOf(row)} ${row.cells[at]}`);
  const collector = new CurveCollector();
  for (const column of columns) {
    const headings = headingsOf(column);
    const date = dates ? undefined : headings.find(written);
    const labels = textsOf(headings).filter((text) => text !== date);
    const heading =
      header && isText(header.cells[column]) && header.cells[column] !== date
        ? String(header.cells[column])
        : labels[0];
    const twins = columns.filter((other) => header?.cells[other] === header?.cells[column]).length > 1 && !date;
    const title =
      columns.length === 1
        ? ''
        : twins
          ? `${heading ?? 'column'} ${column + 1}`
          : (heading ?? (date ? '' : String(headings[0])));
    for (const [row, { tenor, rest, publication }] of tenors) {
      if (isCoded && !publication) continue;
      const names = naming.map((other) => String(row.cells[other]));
      collector.add(
        [...names, repeats || publication ? rest : '', title].filter(Boolean).join(' '),
        () => ({
          publication,
          column: column + 1,
          labels: [...labels, rest, ...textsOf(others.map((other) => row.cells[other]))],
        }),
        { tenor, date: dateOf(row) ?? date, cell: shownIn(row, column), line: row.line },
      );
    }
  }
  return {
    curves: collector.curves,
    headings: above.flatMap(({ cells }) => textsOf(cells)),
    tenorUnit:
      direction === 'list' ? undefined : headingsOf(at).filter(headsTenors).map(unitOfHeading).findLast(Boolean),
    dateFormat: dates?.format ?? written,
    warnings,
  };
}
