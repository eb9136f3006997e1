import { InputError } from '@longhedge/core';
import { isMissing, isNumeric } from '../table/numbers.js';
import { quoted, setting, type Row, type Table } from '../table/table.js';
import {
  cellOf,
  contractOf,
  FIELDS,
  headerOf,
  rightNamed,
  wordsOf,
  type Entry,
  type Field,
  type Header,
  type Layout,
  type Right,
} from './fields.js';
import type { OptionFileOptions } from './index.js';

type Column = Header & { readonly column: number; readonly label: string };
type Columns = Partial<Record<Field, Column>>;

/** What a call and a put on one row do not share. */
const SIDED: readonly Field[] = ['symbol', 'bid', 'ask', 'price', 'volatility', 'lastTrade'];
const NEEDS = { 'bid-ask': ['bid', 'ask'], volatility: ['volatility'], price: ['price'] } as const;

/** A column holds contract symbols if its cells do, whatever its header. `Underlying` may be a name or a price. */
function columnsOf(header: Row, sample: readonly Row[]): Column[] {
  const columns = header.cells.flatMap((cell, column): Column[] => {
    const named = headerOf(cell);
    const place = { column, label: String(cell) };
    if (sample.some(({ cells }) => contractOf(cells[column])))
      return [{ ...named, ...place, field: 'symbol', rank: 0 }];
    const isNumber = sample.some(({ cells }) => isNumeric(cells[column]));
    if (named?.field === 'underlying' && isNumber) return [{ ...place, field: 'spot', rank: Infinity }];
    // A bare `Calls` heads prices only if it heads numbers.
    if (named?.side && wordsOf(cell).length === 1 && !isNumber) return [];
    return named && named.field !== 'symbol' ? [{ ...named, ...place }] : [];
  });
  // Beside prices, `Vol` is the volume.
  const hasPrices = columns.some(({ field }) => field === 'bid' || field === 'price');
  return columns.filter(({ label }) => !(hasPrices && /^vol\W*\d*$/i.test(label)));
}

function best(columns: readonly Column[]): Columns {
  const chosen: Columns = {};
  for (const column of columns.toSorted((a, b) => a.rank - b.rank)) chosen[column.field] ??= column;
  return chosen;
}

/** The columns of each option on a row. Repeated headers put calls first, unless the words around them say otherwise. */
function sidesOf(columns: readonly Column[], captions: readonly Row[]): { side?: Right; columns: Columns }[] {
  const named = captions.flatMap(({ cells }) => cells.flatMap((cell) => rightNamed(String(cell)) ?? []));
  const order: Right[] = named[0] === 'put' ? ['put', 'call'] : ['call', 'put'];
  const sided = columns.map((column) => {
    if (!SIDED.includes(column.field)) return { ...column, side: undefined };
    const twins = columns.filter(({ field, rank, side }) => field === column.field && rank === column.rank && !side);
    return twins.length === 2 && !column.side ? { ...column, side: order[twins.indexOf(column)] } : column;
  });
  const sides = order.filter((right) => sided.some(({ side }) => side === right));
  if (sides.length === 0) return [{ columns: best(sided) }];
  const belongs = (column: Column, side: Right): boolean =>
    column.side === side || (!column.side && (sides.length === 1 || !SIDED.includes(column.field)));
  return sides.map((side) => ({ side, columns: best(sided.filter((column) => belongs(column, side))) }));
}

/** A symbol must be readable where it alone tells the strike, the expiry or the right. */
function checkSymbols(table: Table, entries: readonly Entry[]): void {
  for (const { line, symbol, strike, expiry, time, right, side } of entries) {
    if (!symbol || contractOf(cellOf(symbol)) || (strike && (expiry ?? time) && (right ?? side))) continue;
    throw new InputError(
      `${table.place(line)}: ${quoted(cellOf(symbol) ?? '')} in column ${symbol.column + 1} is not a contract symbol such as SPX261218C06600000`,
    );
  }
}

/** A table with a row for each option, or for each strike's call and put, whose header is row `at`; if it is one. */
export function chainAt(table: Table, at: number, options: OptionFileOptions): Layout | undefined {
  const header = table.rows[at];
  if (header.cells.some((cell) => contractOf(cell))) return undefined;
  const columns = columnsOf(header, table.rows.slice(at + 1, at + 21));
  const sides = sidesOf(columns, table.rows.slice(Math.max(at - 1, 0), at + 1));
  const has = (field: Field): boolean => sides.every((side) => side.columns[field]);
  const offered = (Object.keys(NEEDS) as Layout['quotes'][]).filter((kind) => NEEDS[kind].every(has));
  if (offered.length === 0 || !(has('strike') || has('symbol'))) return undefined;
  const quotes = options.quotes ?? offered[0];
  if (!offered.includes(quotes)) {
    const choices = offered.map((kind) => setting(options, 'quotes', kind)).join(' or ');
    throw new InputError(`${table.place(header.line)}: no column holds ${quotes} quotes; give ${choices}`, {
      key: 'quotes',
    });
  }
  if (!has('expiry') && !has('time') && !has('symbol')) {
    throw new InputError(
      `${table.place(header.line)}: no column gives the expiry; add one headed "expiry", "days" or "years"`,
    );
  }

  const below = table.rows.slice(at + 1);
  const last = below.at(-1);
  const isRepeat = ({ cells }: Row): boolean => columns.every(({ column }) => cells[column] === header.cells[column]);
  const isRemark = ({ cells }: Row): boolean =>
    cells.filter((cell) => !isMissing(cell)).length < 3 && !columns.some(({ column }) => isNumeric(cells[column]));
  const body = below.filter((row) => !isRepeat(row) && !isRemark(row));
  if (last && last === body.at(-1) && table.unterminated && last.cells.length < (body.at(-2)?.cells.length ?? 0)) {
    throw new InputError(`${table.place(last.line)}: the last line has too few cells; was the file cut short?`);
  }
  const overfull = body.find(({ cells }) => cells.slice(header.cells.length).some((cell) => cell !== ''));
  if (overfull) {
    throw new InputError(
      `${table.place(overfull.line)}: this row has more cells than the header, so its columns are unclear; does a number hold the separator?`,
    );
  }
  const entries = body.flatMap((row) =>
    sides.map(({ side, columns: own }) => {
      const entry: { -readonly [Key in keyof Entry]: Entry[Key] } = { line: row.line, side };
      for (const field of FIELDS)
        if (own[field]) entry[field] = { row, column: own[field].column, label: own[field].label };
      return entry;
    }),
  );
  checkSymbols(table, entries);
  const remarks = below.filter(isRemark).map(({ line }) => line);
  return {
    table,
    rows: body,
    titles: table.rows.slice(0, at),
    count: body.length,
    remarks,
    entries,
    quotes,
    isGrid: false,
  };
}
