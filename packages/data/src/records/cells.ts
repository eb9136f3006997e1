import { InputError } from '@longhedge/core';
import {
  checkAmounts,
  decimalMarkOf,
  hasPercent,
  isMissing,
  isNumeric,
  showsPercent,
  toNumber,
} from '../table/numbers.js';
import { quoted, type Cell, type Row, type Table } from '../table/table.js';
import type { Header } from './header.js';
import type { RecordOptions } from './index.js';

const DIVISORS = { decimal: 1, percent: 100, 'basis-points': 10_000 };
const NAMES_A_UNIT = /%|percent|pct|prozent|(?<![a-z])bps?(?![a-z])|basis.?points/i;

/** Reads one cell, or throws an `InputError` that says what is wrong with it. */
export type CellReader = (cell: Cell, row: Row) => string | number | undefined;

export function cellReader(
  table: Table,
  rows: readonly Row[],
  header: Header,
  field: string,
  options: RecordOptions,
): CellReader {
  const { kind, family = field } = options.fields[field];
  if (kind === 'id' || kind === 'text') return (cell) => (cell === '' ? undefined : String(cell).normalize());
  const column = header.columns.get(field) as number;
  const mark = decimalMarkOf(table, rows, [column], { decimal: options.decimal });
  if (kind === 'money' && !options.decimal) checkAmounts(table, rows, column, mark);
  const unit = options.units?.[family];
  const plain = rows.find(
    (row) => toNumber(row.cells[column], mark) && !hasPercent(row.cells[column]) && !showsPercent(row, column),
  );
  const hinted =
    NAMES_A_UNIT.test(String(header.row.cells[column])) ||
    rows.some((row) => hasPercent(row.cells[column]) || showsPercent(row, column));
  if (kind === 'rate' && unit === undefined && plain && hinted) {
    throw new InputError(
      `${table.place(plain.line)}: nothing shows the unit of ${quoted(plain.cells[column])} in the column ` +
        `${quoted(header.row.cells[column])}; give \`units: { ${family}: percent }\`, or decimal or basis-points`,
      { key: 'units' },
    );
  }
  return (cell, row) => {
    if (cell === '') return undefined;
    const value = toNumber(cell, mark);
    // An error of a spreadsheet, such as #REF!, is not a cell left empty on purpose.
    if (Number.isNaN(value) && isMissing(cell) && !String(cell).startsWith('#')) return undefined;
    if (Number.isNaN(value)) {
      const cause = isNumeric(cell) ? `has no decimal ${mark}, unlike the rest of its column` : 'is not a number';
      throw new InputError(`${quoted(cell)} ${cause}`);
    }
    if (showsPercent(row, column)) return value;
    if (!hasPercent(cell)) return value / DIVISORS[unit ?? 'decimal'];
    if (kind !== 'rate') throw new InputError(`${quoted(cell)} cannot be a percentage`);
    return value / 100;
  };
}
