import { InputError } from '@longhedge/core';
import { isMissing, isNumeric } from '../table/numbers.js';
import { type Cell, quoted, setting, someOf } from '../table/table.js';
import { sameName } from './find-dates.js';
import type { PriceOptions } from './index.js';
import type { Column, Layout } from './layout.js';

const labelsOf = ({ rows }: Layout, { index }: Column): Cell[] =>
  [...new Set(rows.map(({ cells }) => cells[index]))].filter((cell) => !isMissing(cell));

/** The securities of a long table that has several, and the column that names them. */
export function securitiesOf(layout: Layout): { column: Column; symbols: Cell[] } | undefined {
  for (const column of layout.columns.filter(({ role }) => role === 'symbol')) {
    const symbols = labelsOf(layout, column);
    const arePrices = symbols.length > layout.rows.length / 2 && symbols.every(isNumeric);
    if (symbols.length > 1 && !arePrices) return { column, symbols };
  }
  return undefined;
}

function refuseSeveral(layout: Layout, options: PriceOptions): void {
  const several = securitiesOf(layout);
  if (!several) return;
  throw new InputError(
    `${layout.table.name} holds several securities under ${quoted(several.column.name)}: ${someOf(several.symbols.map(quoted), 5)}; choose one with ${setting(options, 'symbol')}`,
    { key: 'symbol' },
  );
}

/** A long table has a row for each date and security. Keeps the rows of the one that `symbol` names. */
export function oneSecurity(layout: Layout, options: PriceOptions): Layout {
  if (options.symbol === undefined) {
    refuseSeveral(layout, options);
    return layout;
  }
  const { table, rows, columns } = layout;
  const wanted = String(options.symbol);
  const candidates = [
    ...columns.filter(({ role }) => role === 'symbol'),
    ...columns.filter(({ role }) => role === undefined),
  ]
    .map((column) => ({ column, labels: labelsOf(layout, column) }))
    .filter(({ column, labels }) => column.role === 'symbol' || labels.length <= rows.length / 2);
  for (const { column, labels } of candidates) {
    const matches = new Set(labels.includes(wanted) ? [wanted] : labels.filter((label) => sameName(label, wanted)));
    if (matches.size === 0) continue;
    return {
      ...layout,
      rows: rows.filter(({ cells }) => matches.has(cells[column.index])),
      columns: columns.filter((other) => other !== column),
    };
  }
  const known = candidates.find(({ labels }) => labels.length > 0);
  const advice = known
    ? `under ${quoted(known.column.name)} it has ${someOf(known.labels.map(quoted))}`
    : `if each security has a column, choose with ${setting(options, 'column')}`;
  throw new InputError(`${table.name} has no rows for ${quoted(wanted)}; ${advice}`, { key: 'symbol' });
}
