import { InputError, type InputFile } from '@longhedge/core';
import { isoOf } from '../dates/days.js';
import { sameName } from '../prices/find-dates.js';
import { readDates } from '../prices/read-dates.js';
import { isMissing } from '../table/numbers.js';
import { readTable } from '../table/read-table.js';
import { type Cell, quoted, type Row, someOf, type Table } from '../table/table.js';
import { quotesAcross } from './across.js';
import { settle, type Settled, statedIn, UNITS_PER_ONE } from './conventions.js';
import { quotesDown } from './down.js';
import type { CurveOptions } from './index.js';
import { checkOptions, curveSetting } from './keys.js';
import { findLayout } from './layout.js';
import type { QuotedCurve, Quotes } from './quotes.js';
import { describeTenor, numberIn, UNITS_PER_YEAR } from './tenors.js';
import type { Point } from './zero-rates.js';

const MOST_CELLS = 10e6;
const MOST_TENORS = 20_000;
const LONGEST_TENOR = 200;

/** A curve's quotes on one date, as decimals by rising tenor. */
export interface QuotedDate {
  readonly date?: string;
  readonly line: number;
  readonly points: readonly Point[];
}

export interface CurveFile {
  readonly table: Table;
  /** The file's name, and the curve's if it has several. */
  readonly name: string;
  readonly conventions: Settled;
  /** Oldest first, each with at least one rate. */
  readonly dates: readonly QuotedDate[];
  readonly warnings: readonly string[];
}

function chooseCurve(table: Table, curves: readonly QuotedCurve[], options: CurveOptions): QuotedCurve {
  if (curves.length === 0) throw new InputError(`${table.name} has tenors, but no rates beside them`);
  const listOf = (some: readonly QuotedCurve[]): string =>
    someOf(
      some.map(({ name }) => quoted(name)),
      60,
    );
  let left = curves;
  if (options.column !== undefined) {
    const wanted = String(options.column);
    const tests: ((curve: QuotedCurve) => boolean)[] = [
      ({ name }) => sameName(name, wanted),
      ({ labels }) => labels.some((label) => sameName(label, wanted)),
      ({ column }) => String(column) === wanted,
    ];
    left = tests.map((test) => curves.filter(test)).find((found) => found.length > 0) ?? [];
    if (left.length === 0) {
      const has =
        curves.length > 1
          ? `it has ${listOf(curves)}`
          : `it has only one, so leave out ${curveSetting(options, 'column')}`;
      throw new InputError(`${table.name} has no curve ${quoted(wanted)}; ${has}`, { key: 'column' });
    }
  }
  // Of one curve in several forms, the zero rates need the least interpolation.
  const kinds = left.map(({ publication, labels }) => publication?.kind ?? statedIn('kind', labels));
  const preferred = left.filter((_, i) => kinds[i] === (options.kind ?? 'zero'));
  if (preferred.length > 0 && !kinds.includes(undefined)) left = preferred;
  if (left.length === 1) return left[0];
  throw new InputError(
    `${table.name} has ${left.length} curves; choose with ${curveSetting(options, 'column')} among ${listOf(left)}`,
    { key: 'column' },
  );
}

const keyOf = (cell: Cell | undefined): unknown => (typeof cell === 'object' ? cell.getTime() : cell);

/** Each date cell of a curve as `YYYY-MM-DD`. */
function datesOf(
  table: Table,
  { dateFormat }: Quotes,
  { quotes }: QuotedCurve,
  options: CurveOptions,
): Map<unknown, string> {
  const rows = new Map<unknown, Row>();
  for (const { date, line } of quotes)
    if (date !== undefined && !rows.has(keyOf(date))) rows.set(keyOf(date), { line, cells: [date] });
  if (rows.size === 0) return new Map();
  try {
    const layout = {
      table,
      rows: [...rows.values()],
      dates: { column: 0, format: dateFormat },
      columns: [],
      warnings: [],
      undated: 0,
    };
    const { days } = readDates(layout, { dateOrder: options.dateOrder });
    return new Map([...rows.keys()].map((key, i) => [key, isoOf(days[i])]));
  } catch (error) {
    if (!InputError.is(error)) throw error;
    const message = error.message.replace(/`dateOrder(?:: ([a-z-]+))?`/g, (_, order) =>
      curveSetting(options, 'dateOrder', order),
    );
    throw new InputError(message, { key: error.key });
  }
}

/** A spreadsheet shows a month as 0.08 or 0.0833 of a year. */
function inYears(tenor: number, { tenorUnit }: Settled): number {
  const years = tenor / UNITS_PER_YEAR[tenorUnit];
  const months = Math.round(years * 12);
  return tenorUnit === 'years' && months > 0 && Math.abs(years * 12 - months) < 0.041 ? months / 12 : years;
}

/** Reads the chosen curve of a file on all its dates. */
export async function readQuotedDates(file: InputFile, options: CurveOptions): Promise<CurveFile> {
  checkOptions(options);
  const table = await readTable(file, options).catch((error: unknown) => {
    if (!InputError.is(error)) throw error;
    throw new InputError(error.message.replace('`--sheet`', curveSetting(options, 'sheet')), { key: error.key });
  });
  if (table.rows.reduce((count, { cells }) => count + cells.length, 0) > MOST_CELLS) {
    throw new InputError(`${table.name} has over ${MOST_CELLS / 1e6} million cells; download fewer dates or series`);
  }
  const layout = findLayout(table);
  const all = (layout.direction === 'across' ? quotesAcross : quotesDown)(table, layout);
  const curve = chooseCurve(table, all.curves, options);
  const others = new Set(all.curves.flatMap((other) => (other === curve ? [] : other.labels)));
  const titles = [table.name.slice(file.name.length), ...all.headings.filter((text) => !others.has(text))];
  const conventions = settle(table, layout, all, curve, titles, options);

  const isoDates = datesOf(table, all, curve, options);
  const byDate = new Map<string | undefined, { line: number; rates: Map<number, number> }>();
  for (const quote of curve.quotes) {
    const refuse = (cause: string): InputError => new InputError(`${table.place(quote.line)}: ${cause}`);
    const tenor = inYears(quote.tenor, conventions);
    const rate = numberIn(quote.cell) / UNITS_PER_ONE[conventions.unit];
    if (!(tenor >= 0 && tenor <= LONGEST_TENOR))
      throw refuse(`a tenor of ${tenor} years is not between 0 and ${LONGEST_TENOR}`);
    if (Number.isNaN(rate)) {
      if (isMissing(quote.cell) && layout.direction !== 'list') continue;
      throw refuse(`${quoted(quote.cell)}, at ${describeTenor(tenor)}, is not a number`);
    }
    const date = isoDates.get(keyOf(quote.date));
    const entry = byDate.get(date) ?? { line: quote.line, rates: new Map<number, number>() };
    if ((entry.rates.get(tenor) ?? rate) !== rate) {
      throw refuse(`a second, different rate at ${describeTenor(tenor)}${date ? ` on ${date}` : ''}; keep one of them`);
    }
    byDate.set(date, entry);
    if (entry.rates.set(tenor, rate).size > MOST_TENORS) throw refuse(`a curve may have at most ${MOST_TENORS} tenors`);
  }
  if (byDate.size > 1 && byDate.has(undefined))
    throw new InputError(`${table.name}: only some of the curves have a date; give each one`);
  const dates = [...byDate]
    .map(([date, { line, rates }]) => ({
      date,
      line,
      points: [...rates].map(([tenor, rate]) => ({ tenor, rate })).sort((a, b) => a.tenor - b.tenor),
    }))
    .sort((a, b) => (String(a.date) < String(b.date) ? -1 : 1));
  const name = all.curves.length > 1 ? `${table.name}, curve ${quoted(curve.name)}` : table.name;
  return { table, name, conventions, dates, warnings: [...all.warnings, ...conventions.warnings] };
}
