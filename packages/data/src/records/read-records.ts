import { InputError, type InputFile } from '@longhedge/core';
import { isFiller, isMissing, isNumeric } from '../table/numbers.js';
import { readTable } from '../table/read-table.js';
import { printable, quoted, someOf, type Row, type Table } from '../table/table.js';
import { cellReader } from './cells.js';
import { refusal, type Fault } from './faults.js';
import { findHeader, type Header } from './header.js';
import type { RecordOptions, Records, RecordValues } from './index.js';

const TOTALS = /^(?:(?:grand |sub-?)?totals?(?: .*)?|.* total|sum|summe|gesamt|totale|totaal|average|合計|合计):?$/i;
/** In fewer rows than this, one may well be the sum of the others by chance. */
const LEAST_ROWS_TO_SUM = 10;

/** What is wrong with a row as a whole. `width` is the length of most rows. */
function misshapen(table: Table, header: Header, { cells }: Row, width: number): string | undefined {
  const headers = header.row.cells;
  if (cells.some((cell, column) => TOTALS.test(String(cell)) && (column === 0 || cells[column - 1] === ''))) {
    return 'this is a row of totals; delete it';
  }
  if ([...header.columns.values()].every((column) => isMissing(cells[column]))) {
    return 'it has no value in any column that is read; fill it in, or delete it';
  }
  if (table.separator === undefined) return undefined;
  const long =
    cells.length > Math.max(headers.length, width) || cells.slice(headers.length).some((cell) => cell !== '');
  if (!long && cells.length > Math.max(...header.columns.values())) return undefined;
  const advice = long ? `; a cell that holds ${JSON.stringify(table.separator)} needs quotation marks` : '';
  return `it has ${cells.length} cells, and the header has ${headers.length}${advice}`;
}

/** Whether the last row, which has no label, adds up a column of money. */
function endsInSum(rows: readonly RecordValues[], { fields }: RecordOptions): boolean {
  const [last, others] = [rows[rows.length - 1], rows.slice(0, -1)];
  const names = Object.keys(last);
  const bare = names.some((name) => last[name] === undefined && others.every((row) => row[name] !== undefined));
  if (others.length < (bare ? 2 : LEAST_ROWS_TO_SUM)) return false;
  return names.some((name) => {
    const sum = others.reduce((total, row) => total + Number(row[name] ?? 0), 0);
    // Amounts that are rounded to whole units need not add up to their rounded total.
    const tolerance = Math.max(1e-5 * sum, Math.min(Math.sqrt(others.length), 1e-3 * sum));
    return fields[name].kind === 'money' && Math.abs(Number(last[name]) - sum) < tolerance;
  });
}

function bodyOf(table: Table, header: Header, { mostRows }: RecordOptions): Row[] {
  const below = table.rows.filter(({ line }) => line > header.row.line);
  const rows = below.slice(0, below.findLastIndex((row) => !isFiller(row)) + 1);
  if (rows.length === 0) throw new InputError(`${table.name} has no rows below its header`);
  if (rows.length > mostRows) {
    throw new InputError(
      `${table.name} has ${rows.length} rows, and the most is ${mostRows}; merge rows that are alike`,
    );
  }
  const above = table.rows.find(({ line, cells }) => line < header.row.line && cells.filter(isNumeric).length > 2);
  if (above)
    throw new InputError(`${table.place(above.line)}: a row of numbers stands above the header; move or delete it`);
  return rows;
}

export async function readRecords<T>(
  file: InputFile,
  options: RecordOptions,
  convert: (values: RecordValues) => T,
): Promise<Records<T>> {
  const table = await readTable(file, options);
  const header = findHeader(table, options);
  const rows = bodyOf(table, header, options);
  const width = rows.map(({ cells }) => cells.length).sort((a, b) => a - b)[rows.length >> 1];
  const shapes = rows.map((row) => misshapen(table, header, row, width));
  const sound = rows.filter((_, index) => !shapes[index]);
  const readers = [...header.columns].map(([field, column]) => ({
    field,
    column,
    read: cellReader(table, sound, header, field, options),
    seen: options.fields[field].kind === 'id' ? new Map<unknown, number>() : undefined,
  }));

  const faults: Fault[] = [];
  const attempt = <R>(line: number, work: () => R, field?: string): R | undefined => {
    try {
      return work();
    } catch (error) {
      if (!InputError.is(error)) throw error;
      const column = header.row.cells[header.columns.get(field ?? String(error.key[0])) ?? -1];
      faults.push({ line, column, cause: error.message });
      return undefined;
    }
  };
  const records: T[] = [];
  const parsed: RecordValues[] = [];
  rows.forEach(({ line, cells }, index) => {
    const [cause, before] = [shapes[index], faults.length];
    if (cause) return void faults.push({ line, cause });
    const values: Record<string, RecordValues[string]> = {};
    for (const { field, column, read, seen } of readers) {
      const value = (values[field] = attempt(line, () => read(cells[column] ?? '', rows[index]), field));
      const first = value === undefined ? undefined : seen?.get(value);
      if (first === undefined) seen?.set(value, line);
      else
        faults.push({
          line,
          column: header.row.cells[column],
          cause: `${quoted(cells[column])} is on line ${first} too`,
        });
    }
    parsed.push(values);
    if (index === rows.length - 1 && endsInSum(parsed, options)) {
      faults.push({ line, cause: 'this row is the sum of those above; delete it, or move it up if it is no total' });
    }
    if (faults.length === before) attempt(line, () => records.push(convert(values)));
  });
  if (faults.length > 0) throw refusal(table, rows.length, faults);

  const read = readers.map(({ field, column }) => {
    const name = printable(header.row.cells[column]);
    return name === field ? field : `${field} from "${name}"`;
  });
  const unread = someOf(header.unread.map(quoted), 40);
  return {
    records,
    fields: [...header.columns.keys()],
    summary: `${table.name}: ${rows.length} rows below the header on line ${header.row.line}, with ${read.join(', ')}`,
    warnings: unread ? [`${table.name}: no use is made of ${unread}; name each under \`columns\` or \`ignore\``] : [],
  };
}
