import { InputError } from '@longhedge/core';
import { isMissing, isNumeric } from '../table/numbers.js';
import { quoted, setting, type Cell, type Row, type Table } from '../table/table.js';
import { isWrittenDate } from './dates.js';
import { tenorOf } from './expiries.js';
import { cellOf, headerOf, wordsOf, type Entry, type Field, type Layout, type Located } from './fields.js';
import type { OptionFileOptions } from './index.js';

/** What a grid may hold for each expiry, beside its quotes. */
const EXTRAS: readonly Field[] = ['expiry', 'time', 'date', 'spot', 'rate', 'dividendYield', 'forward', 'discount'];

const isTime = (cell: Cell): boolean => tenorOf(cell) !== undefined || isWrittenDate(cell);
const isStrike = (cell: Cell): boolean => isNumeric(cell) || /^atm$/i.test(String(cell));
const isAxis = (cell: Cell): boolean => isTime(cell) || isStrike(cell);
const isDelta = (cell: Cell): boolean =>
  /^-?\d+\s?(?:d|delta|Δ)\s?[cp]|^\d+\s?(?:delta|Δ)|^\d+[cp]$/i.test(String(cell));

function extraOf(cell: Cell | undefined): Field | undefined {
  const field = headerOf(cell)?.field;
  return field && EXTRAS.includes(field) ? field : undefined;
}

/** A corner such as `Strike \ Expiry` names what runs down, and then what runs across. */
function directionOf(corner: Cell, across: readonly Cell[], down: readonly Cell[]): 'across' | 'down' | undefined {
  if (across.some(isTime) !== down.some(isTime)) return across.some(isTime) ? 'across' : 'down';
  const fields = [corner, ...wordsOf(corner)].map((word) => headerOf(word)?.field);
  const first = fields.find((field) => field === 'strike' || field === 'expiry' || field === 'time');
  return first && (first === 'strike' ? 'across' : 'down');
}

/** R leaves out the corner, so that the header is one cell short. */
function withCorner(header: Row, next: Row): Row {
  if (!isAxis(header.cells[0]) || header.cells.length !== next.cells.length - 1) return header;
  return { line: header.line, cells: ['', ...header.cells] };
}

/** A table of strikes by expiries whose header is row `at`, if it is one. */
export function gridAt(table: Table, at: number, options: OptionFileOptions): Layout | undefined {
  const below = table.rows.slice(at + 1);
  if (below.length === 0) return undefined;
  const header = withCorner(table.rows[at], below[0]);
  const start = header.cells.findIndex((cell, column) => cell !== '' || below[0].cells[column] !== '');
  const corner = header.cells[start];
  const columns = [...header.cells.keys()].filter((column) => column > start && header.cells[column] !== '');
  const axis = columns.filter((column) => isAxis(header.cells[column]));
  const body = below.filter(({ cells }) => axis.some((column) => isNumeric(cells[column])));
  if (
    body.length > 0 &&
    (header.cells.some(isDelta) ||
      body.some(({ cells }) => isDelta(cells[start])) ||
      (axis.length > 1 && wordsOf(corner).includes('delta')))
  ) {
    throw new InputError(`${table.place(header.line)}: this grid is by delta; export it by strike or by moneyness`);
  }
  const isUnbroken = axis.length > 1 && axis[axis.length - 1] - axis[0] === axis.length - 1;
  if (isAxis(corner) || !isUnbroken || body.length === 0 || extraOf(corner) === 'spot') return undefined;
  const across = axis.map((column) => header.cells[column]);
  const down = body.map(({ cells }) => cells[start]).filter(isAxis);
  if (down.length === 0 || (across.some(isTime) && down.some(isTime)) || new Set(across).size < across.length)
    return undefined;
  const direction = options.expiries ?? directionOf(corner, across, down);
  if (!direction) {
    throw new InputError(
      `${table.place(header.line)}: nothing shows which way the expiries run; give ${setting(options, 'expiries', 'across')} if ${quoted(across[0])} is one, or ${setting(options, 'expiries', 'down')} if ${quoted(down[0])} is`,
      { key: 'expiries' },
    );
  }

  const label = String(corner);
  const locate = (row: Row, column: number, name: Cell = label): Located => ({ row, column, label: String(name) });
  const extraRows = direction === 'across' ? body.filter(({ cells }) => extraOf(cells[start])) : [];
  const extraColumns = direction === 'down' ? columns.filter((column) => extraOf(header.cells[column])) : [];
  const stray = columns.find((column) => !axis.includes(column) && !extraColumns.includes(column));
  if (stray !== undefined) {
    const meant = direction === 'across' ? 'an expiry' : 'a strike';
    throw new InputError(
      `${table.place(header.line)}: ${quoted(header.cells[stray])} in column ${stray + 1} is not ${meant}`,
    );
  }
  const quotes = options.quotes === 'price' ? 'price' : 'volatility';
  const rows = body.filter((row) => !extraRows.includes(row));
  const entries = rows.flatMap((row) =>
    axis.flatMap((column): Entry[] => {
      const [top, left, quote] = [locate(header, column), locate(row, start), locate(row, column, '')];
      if (isMissing(cellOf(quote))) return [];
      const extras = [
        ...extraRows.map((extra) => locate(extra, column, extra.cells[start])),
        ...extraColumns.map((extra) => locate(row, extra, header.cells[extra])),
      ];
      const [expiry, strike] = direction === 'across' ? [top, left] : [left, top];
      const fields = Object.fromEntries(extras.map((extra) => [extraOf(extra.label), extra]));
      return [{ ...fields, line: row.line, expiry, strike, [quotes]: quote }];
    }),
  );
  const used = new Set(body);
  const remarks = below.filter((row) => !used.has(row)).map(({ line }) => line);
  return {
    table,
    rows: [header, ...body],
    titles: table.rows.slice(0, at),
    count: rows.length,
    remarks,
    entries,
    quotes,
    isGrid: true,
  };
}
