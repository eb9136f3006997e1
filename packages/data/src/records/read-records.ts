import { InputError, type InputFile } from '@longhedge/core';
import { readInPieces } from '../table/read-table.js';
import { printable, quoted, someOf, type Cell } from '../table/table.js';
import { Body } from './body.js';
import { cellReader } from './cells.js';
import { FileDates } from './dates.js';
import { refusal, type Fault } from './faults.js';
import { findHeader, type Header } from './header.js';
import type { RecordOptions, Records, RecordValues } from './index.js';

/** In fewer rows than this, one may well be the sum of the others by chance. */
const LEAST_ROWS_TO_SUM = 10;

/** What the rows so far have in one column. */
interface Tally {
  readonly field: string;
  readonly isMoney: boolean;
  readonly isLabel: boolean;
  sum: number;
  hasGaps: boolean;
}

/** Whether the last row, which has no label, adds up a column of money over the `count` rows before it. */
function isSum(last: RecordValues, tallies: readonly Tally[], count: number): boolean {
  const isLabelled =
    tallies.some(({ isLabel }) => isLabel) &&
    tallies.every(({ field, isLabel, hasGaps }) => !isLabel || hasGaps || last[field] !== undefined);
  const bare = !isLabelled && tallies.some(({ field, hasGaps }) => last[field] === undefined && !hasGaps);
  if (count < (bare ? 2 : LEAST_ROWS_TO_SUM)) return false;
  return tallies.some(({ field, isMoney, sum }) => {
    // Amounts that are rounded to whole units need not add up to their rounded total.
    const tolerance = Math.max(1e-5 * sum, Math.min(Math.sqrt(count), 1e-3 * sum));
    return isMoney && Math.abs(Number(last[field]) - sum) < tolerance;
  });
}

/** Which field comes from which column. */
function sources({ row, columns }: Header, { fields }: RecordOptions): string[] {
  const headers = new Map<string, string[]>();
  for (const [field, column] of columns) {
    const name = fields[field].family ?? field;
    headers.set(name, [...(headers.get(name) ?? []), printable(row.cells[column])]);
  }
  return [...headers].map(([name, [first, ...more]]) => {
    if (more.length > 0) return `${name} from ${more.length + 1} columns`;
    return first === name ? name : `${name} from "${first}"`;
  });
}

export async function readRecords<T>(
  file: InputFile,
  options: RecordOptions,
  convert: (values: RecordValues, line: number) => T,
): Promise<Records<T>> {
  const table = await readInPieces(file, options);
  const header = findHeader(table, options);
  const kindOf = (field: string): string => options.fields[field].kind;
  const dateColumns = [...header.columns].flatMap(([field, column]) => (kindOf(field) === 'date' ? column : []));
  const dates = new FileDates(table, dateColumns);
  const body = new Body(table, header, options.mostRows, (row) => dates.see(row));
  const { remark, warning } = dates.settle(options);
  const readers = [...header.columns].map(([field, column]) => ({
    field,
    column,
    read:
      kindOf(field) === 'date'
        ? (cell: Cell) => dates.read(cell)
        : cellReader(table, body.sample, header, field, options),
    seen: kindOf(field) === 'id' ? new Map<unknown, number>() : undefined,
    isMoney: kindOf(field) === 'money',
    isLabel: ['id', 'text'].includes(kindOf(field)),
    sum: 0,
    hasGaps: false,
  }));

  const faults: Fault[] = [];
  const note = (line: number, error: unknown, field?: string): void => {
    if (!InputError.is(error)) throw error;
    const column = header.row.cells[header.columns.get(field ?? String(error.key[0])) ?? -1];
    faults.push({ line, column, cause: error.message });
  };
  // Copies of one object all have its layout, which keeps a row of many fields quick to make.
  const blank: Record<string, RecordValues[string]> = Object.fromEntries(
    readers.map(({ field }) => [field, undefined]),
  );
  const records: T[] = [];
  let count = 0;
  for (const row of body.rows()) {
    const { line, cells } = row;
    const [cause, before] = [body.faultOf(row), faults.length];
    if (cause) {
      faults.push({ line, cause });
      continue;
    }
    const values = { ...blank };
    for (const { field, column, read, seen } of readers) {
      try {
        const value = (values[field] = read(cells[column] ?? '', row));
        const first = value === undefined ? undefined : seen?.get(value);
        if (first !== undefined) throw new InputError(`${quoted(cells[column])} is on line ${first} too`);
        seen?.set(value, line);
      } catch (error) {
        note(line, error, field);
      }
    }
    if (line === body.lastLine && isSum(values, readers, count)) {
      faults.push({ line, cause: 'this row is the sum of those above; delete it, or move it up if it is no total' });
    }
    count++;
    for (const reader of readers) {
      const value = values[reader.field];
      if (value === undefined) reader.hasGaps = true;
      else if (reader.isMoney) reader.sum += Number(value);
    }
    try {
      if (faults.length === before) records.push(convert(values, line));
    } catch (error) {
      note(line, error);
    }
  }
  if (faults.length > 0) throw refusal(table, body.count, faults);

  const unread = someOf(header.unread.map(quoted), 40);
  const read = `with ${sources(header, options).join(', ')}${remark ? `; ${remark}` : ''}`;
  return {
    records,
    fields: [...header.columns.keys()],
    summary: `${table.name}: ${body.count} rows below the header on line ${header.row.line}, ${read}`,
    warnings: [
      ...(unread ? [`${table.name}: no use is made of ${unread}; name each under \`columns\` or \`ignore\``] : []),
      ...(warning ? [warning] : []),
    ],
  };
}
