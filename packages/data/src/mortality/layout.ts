import { InputError, type KeyPath } from '@longhedge/core';
import { isFiller, isMissing, isNumeric, showsPercent } from '../table/numbers.js';
import { printable, quoted, someOf, type Cell, type Row, type Table } from '../table/table.js';
import { AGE_HEADER, isYearWord, parseAge } from './ages.js';

export interface Column {
  readonly index: number;
  /** From all the header's rows. Empty when there is none. */
  readonly name: string;
  /** From the header's last row alone. */
  readonly ownName: string;
  readonly holds: 'ages' | 'numbers' | 'text';
}

export interface Layout {
  /** The rows from the first age to the last, bad ones included. */
  readonly body: readonly Row[];
  readonly columns: readonly Column[];
  /** The text above the header's last row and below the body: titles and footnotes. */
  readonly notes: string;
}

const MAX_COLUMNS = 1000;
const MAX_ROWS = 500_000;
/** A header with this many consecutive ages may be that of a table with a column for each age. */
const MIN_AGES_ACROSS = 10;

export const labelOf = ({ index, name }: Column): string => (name ? `${index + 1} ${quoted(name)}` : `${index + 1}`);

export const textOf = (rows: readonly Row[]): string =>
  rows.map(({ cells }) => cells.filter((cell) => cell !== '').join(' ')).join('\n');

/** The column that a key names: by its whole header, by some words of it, or by its number. */
export function namedColumn(table: Table, columns: readonly Column[], key: KeyPath, wanted: unknown): Column {
  const text = String(wanted).trim().toLowerCase();
  const rules: ((column: Column) => boolean)[] = [
    ({ name }) => name.toLowerCase() === text,
    ({ ownName }) => ownName.toLowerCase() === text && !/^\d{1,3}$/.test(text),
    ({ name }) => !/^\d+$/.test(text) && ` ${name.toLowerCase()} `.includes(` ${text} `),
    ({ index }) => String(index + 1) === text,
  ];
  const found = rules.map((rule) => columns.filter(rule)).find((some) => some.length > 0) ?? [];
  if (found.length === 1) return found[0];
  const fault = found.length > 0 ? 'several columns' : key[0] === 'where' ? 'no column' : 'no column of numbers';
  const choices = someOf((found.length > 0 ? found : columns).map(labelOf));
  throw new InputError(`${table.name} has ${fault} called ${quoted(String(wanted))}; choose from ${choices}`, { key });
}

/** A lone x or y counts only as a row's first cell: further right it may be a flag, such as a smoker's Y. */
const namesAges = ({ cells }: Row): boolean =>
  cells
    .filter((cell) => cell !== '')
    .some((cell, i) => AGE_HEADER.test(String(cell)) && parseAge(cell) === undefined && (i === 0 || cell !== 'Y'));

/** An age with a number beside it. A header of durations has those too, but starts with a word. */
function isData(row: Row): boolean {
  const { cells } = row;
  const age = cells.findIndex((cell) => parseAge(cell) !== undefined);
  const numbers = cells.filter((cell, i) => i !== age && isNumeric(cell));
  const isHeader = age > 0 && numbers.every((cell, i) => Number(cell) === Number(cells[age]) + i + 1);
  return age >= 0 && numbers.length > 0 && !isHeader && !namesAges(row);
}

function checkSize(table: Table, rows: number, columns: number): void {
  if (columns > MAX_COLUMNS) {
    throw new InputError(`${table.name} has ${columns} columns; give a row for each age, as in age,qx`);
  }
  if (rows > MAX_ROWS) {
    throw new InputError(
      `${table.name} has ${rows} rows of rates, and the most is ${MAX_ROWS}; keep fewer years in it`,
    );
  }
}

const widthOf = (rows: readonly Row[]): number => rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);

/** The columns that count up or down by 1 from row to row, as ages do. Codes and small counts seldom do. */
function counterColumns(rows: readonly Row[]): number[] {
  const steps = Array.from({ length: widthOf(rows) }, (_, index) => {
    const ages = rows.map(({ cells }) => parseAge(cells[index]) ?? NaN);
    return new Set(ages.filter((age, i) => Math.abs(age - ages[i - 1]) === 1)).size;
  });
  const most = Math.max(0, ...steps);
  return steps.flatMap((count, index) => (count >= most / 2 ? [index] : []));
}

/** Turns a table with a column for each age, as the SSA publishes death probabilities, into one with a row for each. */
function withAgesDown(table: Table, rows: readonly Row[]): readonly Row[] {
  const ageColumns = ({ cells }: Row): number[] => {
    const ages = cells.map((cell) => parseAge(cell) ?? NaN);
    return ages.flatMap((age, i) => (age === ages[i - 1] + 1 || age === ages[i + 1] - 1 ? [i] : []));
  };
  const at = rows.slice(0, 50).findIndex((row) => ageColumns(row).length >= MIN_AGES_ACROSS);
  if (at < 0) return rows;
  const [header, across] = [rows[at], ageColumns(rows[at])];
  const labels = (row: Row): Cell[] => Array.from({ length: across[0] }, (_, i) => row.cells[i] ?? '');
  const hasRates = ({ cells }: Row): boolean => across.some((column) => isNumeric(cells[column]));
  const below = rows.slice(at + 1);
  const data = below.filter(hasRates);
  // A select table has consecutive durations across, and its ages down.
  const hasAgesDown = labels(header).some((_, i) => new Set(data.map(({ cells }) => parseAge(cells[i]))).size > 3);
  if (hasAgesDown || data.length === 0) return rows;
  checkSize(table, data.length * across.length, across[0]);
  const unpivot = (row: Row): Row[] =>
    across.map((column) => ({
      line: row.line,
      cells: [header.cells[column], row.cells[column] ?? '', ...labels(row)],
      percentColumns: showsPercent(row, column) ? new Set([1]) : undefined,
    }));
  const asNote = (row: Row): Row => ({ line: row.line, cells: [textOf([row])] });
  const names = labels(header).map((cell) => (AGE_HEADER.test(String(cell)) ? '' : cell));
  return [
    ...[...rows.slice(0, at), ...below.filter((row) => !hasRates(row))].map(asNote),
    { line: header.line, cells: ['age', '', ...names] },
    ...data.flatMap(unpivot),
  ];
}

/** Where spaces separate the cells, `55 years` has fallen into two, which would shift the columns under the header. */
function withAgesJoined(row: Row): Row {
  const { cells } = row;
  const at = cells.findIndex(
    (cell, i) => /^\d{1,3}\+?$/.test(String(cells[i - 1])) && /^\p{L}{2,}$/u.test(String(cell)),
  );
  if (at < 0 || !isYearWord(String(cells[at]))) return row;
  return { ...row, cells: cells.toSpliced(at - 1, 2, `${cells[at - 1]} ${cells[at]}`) };
}

/** Up to three rows. In text that spaces separate, no cell spans columns, so a row of another length is a title. */
function headerRows(table: Table, above: readonly Row[]): Row[] {
  const isFull = (row: Row): boolean => row.cells.filter((cell) => cell !== '').length > 1;
  const rows = above.slice(-3).filter((row, i, all) => isFull(row) || (i === all.length - 1 && row.cells[0] === ''));
  if (table.separator !== ' ') return rows;
  const last = rows[rows.length - 1];
  return rows.filter(
    ({ line, cells }, i) => cells.length === last.cells.length && last.line - line === rows.length - 1 - i,
  );
}

/** A cell of an upper row stands over the empty ones to its right. */
function nameOf(header: readonly Row[], index: number): string {
  return header
    .map(({ cells }, i) =>
      i < header.length - 1 ? cells.slice(Math.min(index, 1), index + 1).findLast((cell) => cell !== '') : cells[index],
    )
    .filter((cell) => cell !== undefined && cell !== '')
    .join(' ');
}

export function layoutOf(table: Table): Layout {
  checkSize(table, table.rows.length, widthOf(table.rows));
  const filled = table.rows.filter((row) => !isFiller(row));
  const rows = withAgesDown(table, table.separator === ' ' ? filled.map(withAgesJoined) : filled);
  const candidates = rows.filter(isData);
  const counters = counterColumns(candidates);
  const data = candidates.filter(({ cells }) => counters.some((index) => parseAge(cells[index]) !== undefined));
  if (data.length === 0) throw new InputError(`${table.name} has no rows with an age and a death rate, as in age,qx`);
  const share = (index: number, holds: (cell: Cell) => boolean): number =>
    data.filter(({ cells }) => holds(cells[index])).length / data.length;
  const ages = counters.filter(
    (index) =>
      share(index, (cell) => parseAge(cell) !== undefined) > 0.8 &&
      (data.length === 1 || share(index, (cell) => cell === data[0].cells[index]) < 1),
  );
  const isDataRow = new Set(data);
  // A mistyped age in the first or last row must stay in the body, where it is refused.
  const hasOddAge = (row: Row): boolean => /^\d+\S*$/.test(String(row.cells[ages[0]])) && isData(row);
  const belongs = (row: Row): boolean =>
    isDataRow.has(row) || hasOddAge(row) || (!namesAges(row) && parseAge(row.cells[ages[0]]) !== undefined);
  const [first, end] = [rows.findIndex(belongs), rows.findLastIndex(belongs) + 1];
  const header = headerRows(table, rows.slice(0, first));
  const columns = Array.from({ length: widthOf(data) }, (_, index): Column => {
    const isNumbers = share(index, isNumeric) > share(index, (cell) => !isNumeric(cell) && !isMissing(cell));
    return {
      index,
      name: nameOf(header, index),
      ownName: printable(header.at(-1)?.cells[index] ?? ''),
      holds: ages.includes(index) ? 'ages' : isNumbers ? 'numbers' : 'text',
    };
  });
  const isHeader = (row: Row): boolean =>
    row === header.at(-1) && (namesAges(row) || row.cells.length >= columns.length);
  const notes = [...rows.slice(0, first).filter((row) => !isHeader(row)), ...rows.slice(end)];
  return { body: rows.slice(first, end), columns, notes: textOf(notes) };
}
