import { InputError } from '@longhedge/core';
import { written } from '../dates/stamp.js';
import { type Cell, quoted, type Row, someOf, type Table } from '../table/table.js';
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
import { hasNumber, labelOf, unitOfHeading } from './tenors.js';

/** Reads a table with a column for each tenor, and a row for each date or curve. */
export function quotesAcross(table: Table, { at, plain }: Layout): Quotes {
  const header = table.rows[at];
  const labels = header.cells.map((cell) => tenorIn(cell, plain));
  const isCoded = labels.some((label) => label?.publication);
  const tenors = labels.flatMap((label, column) =>
    label && (label.publication || !isCoded) ? [{ ...label, column }] : [],
  );
  const others = indicesOf(table.rows).filter((index) => !tenors.some(({ column }) => column === index));
  const hasRate = ({ cells }: Row): boolean => tenors.some(({ column }) => hasNumber(cells[column]));
  const below = table.rows.slice(at + 1);
  const dates = findDateColumn(table.rows.slice(0, at + 1), below.filter(hasRate), others);
  const isDated = (row: Row): boolean => !dates || dates.format(row.cells[dates.column]) !== undefined;
  const isLabelled = (row: Row): boolean => !!dates && /^\p{L}\D*$/u.test(String(row.cells[dates.column]));
  const start = below.findIndex((row) => (dates ? isDated(row) || (hasRate(row) && !isLabelled(row)) : hasRate(row)));
  const above = table.rows.slice(0, at + 1 + Math.max(start, 0));

  const warnings: string[] = [];
  const rows: Row[] = [];
  for (const row of below.slice(Math.max(start, 0))) {
    if (tenors.every(({ column }) => row.cells[column] === header.cells[column])) continue;
    if (!hasRate(row) && !plain && row.cells.filter(labelOf).length > 1) {
      throw new InputError(
        `${table.place(row.line)}: a second table with other tenors begins here; give each table a file of its own`,
      );
    }
    if (dates ? isDated(row) : hasRate(row)) rows.push(row);
    else if (!hasRate(row)) continue;
    else if (isLabelled(row)) warnings[0] ??= `${table.place(row.line)}: left out numbers without a date`;
    else
      throw new InputError(
        `${table.place(row.line)}: ${quoted(row.cells[dates?.column ?? 0] ?? '')} is not a date like the others`,
      );
  }
  checkWidths(table, header, rows);

  const unread = others.filter(
    (column) =>
      (column > tenors[0].column || isText(header.cells[column])) &&
      column !== dates?.column &&
      rows.some(({ cells }) => hasNumber(cells[column])),
  );
  if (unread.length > 0) {
    const names = unread.map((column) =>
      header.cells[column] ? quoted(header.cells[column]) : `column ${column + 1}`,
    );
    warnings.push(`${table.name}: left out ${someOf(names, 6)}, as no tenor of the curve`);
  }
  const dateOf = ({ cells }: Row): Cell | undefined => dates && cells[dates.column];
  const naming = namingColumns(
    rows,
    others.filter((column) => column !== dates?.column),
    (row) => String(dateOf(row)),
  );
  const repeats = new Set(tenors.map(({ tenor }) => tenor)).size < tenors.length;
  const collector = new CurveCollector();
  for (const row of rows) {
    const names = naming.map((column) => String(row.cells[column]));
    for (const { tenor, rest, publication, column } of tenors) {
      collector.add(
        [...names, ...(repeats || publication ? [rest] : [])].join(' '),
        () => ({
          publication,
          labels: textsOf([...others.map((other) => row.cells[other]), ...above.map(({ cells }) => cells[column])]),
        }),
        { tenor, date: dateOf(row), cell: shownIn(row, column), line: row.line },
      );
    }
  }
  return {
    curves: collector.curves,
    headings: above.flatMap(({ cells }) => textsOf(cells)),
    tenorUnit: [header, table.rows[at - 1]].flatMap((row) => row?.cells.map(unitOfHeading) ?? []).find(Boolean),
    dateFormat: dates?.format ?? written,
    warnings,
  };
}
