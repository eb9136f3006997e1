import { InputError } from '@longhedge/core';
import { distance } from 'fastest-levenshtein';
import { printable, quoted, someOf, type Cell, type Row, type Table } from '../table/table.js';
import type { RecordOptions } from './index.js';

const MOST_TITLE_ROWS = 50;

const wordsOf = (cell: Cell): string[] =>
  String(cell)
    .normalize('NFKC')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? [];

/** `Roll-up rate`, `ROLL_UP_RATE` and `rollUpRate` are one name. */
const bare = (cell: Cell): string => wordsOf(cell).join('') || String(cell);

/** Whether a header holds `name` among its words, or is a slip of the keys away from it. */
function resembles(header: Cell, name: string): boolean {
  const [words, wanted] = [wordsOf(header).slice(0, 12), bare(name)];
  const runs = words.flatMap((_, from) =>
    words.slice(from).map((__, more) => words.slice(from, from + more + 1).join('')),
  );
  return runs.includes(wanted) || distance(words.join(''), wanted) <= Math.min(Math.floor(wanted.length / 4), 2);
}

export interface Header {
  readonly row: Row;
  /** The column of each field that has one, from 0. */
  readonly columns: ReadonlyMap<string, number>;
  /** The headers that are neither read nor ignored on purpose. */
  readonly unread: readonly string[];
}

/** The row that names the most fields, since titles may stand above it. */
function headerRow(table: Table, { fields, columns = {} }: RecordOptions): Row {
  const wanted = new Set(Object.keys(fields).map((field) => bare(columns[field] ?? field)));
  const rows = table.rows.slice(0, MOST_TITLE_ROWS);
  const scores = rows.map(({ cells }) => new Set(cells.map(bare).filter((name) => wanted.has(name))).size);
  const best = Math.max(...scores);
  if (best > 0) return rows[scores.indexOf(best)];
  const usual = Object.keys(fields).filter((field) => !fields[field].optional);
  const widest = rows.reduce((a, b) => (b.cells.filter(String).length > a.cells.filter(String).length ? b : a));
  throw new InputError(
    `${table.place(widest.line)}: none of ${someOf(widest.cells.map(quoted))} heads a column that is wanted; give the ` +
      `file a header, and say under \`columns\` which is which of ${usual.join(', ')}`,
    { key: 'columns' },
  );
}

export function findHeader(table: Table, options: RecordOptions): Header {
  const { fields, columns: named = {}, ignore = [] } = options;
  const row = headerRow(table, options);
  const place = table.place(row.line);
  const headed = (name: string): number[] => {
    const alike = row.cells.flatMap((cell, column) => (bare(cell) === bare(name) ? [column] : []));
    const exact = alike.filter((column) => row.cells[column] === name);
    return exact.length > 0 && Object.values(named).includes(name) ? exact : alike;
  };
  const columns = new Map<string, number>();
  const take = (field: string, found: readonly number[]): void => {
    if (found.length > 1) {
      const which = `columns ${found.map((column) => column + 1).join(' and ')} are both headed ${quoted(row.cells[found[0]])}`;
      throw new InputError(`${place}: ${which}; rename one`, { key: 'file' });
    }
    if (found.length > 0) columns.set(field, found[0]);
  };
  for (const [field, name] of Object.entries(named)) {
    if (name === undefined) continue;
    take(field, headed(name));
    if (columns.has(field)) continue;
    throw new InputError(
      `${place}: no column is headed ${quoted(name)}; there are ${someOf(row.cells.map(quoted), 40)}`,
      {
        key: ['columns', field],
      },
    );
  }
  const ignored = new Set(ignore.flatMap(headed));
  const isFree = (column: number): boolean => !ignored.has(column) && ![...columns.values()].includes(column);
  for (const field of Object.keys(fields)) if (!columns.has(field)) take(field, headed(field).filter(isFree));
  const found = new Set(columns.keys());
  for (const field of found) if (named[field] === undefined && options.declines?.(field, found)) columns.delete(field);

  const unread = row.cells.filter((cell, column) => cell !== '' && isFree(column));
  const doubts = unread.flatMap((header) => {
    const meant = Object.entries(fields)
      .filter(([field, { kind }]) => kind !== 'id' && !columns.has(field))
      .filter(([field, { resembles: others = [] }]) => [field, ...others].some((name) => resembles(header, name)));
    return meant.some(([, { optional }]) => !optional)
      ? [`${quoted(header)} may be ${meant.map(([field]) => field).join(' or ')}`]
      : [];
  });
  if (doubts.length > 0) {
    const advice = 'name each under `columns` to read it, or list it under `ignore`';
    throw new InputError(`${place}: ${someOf(doubts, 40)}; ${advice}`, { key: 'columns' });
  }
  return { row, columns, unread: unread.map(printable) };
}
