import { InputError } from '@longhedge/core';
import {
  decimalMarkOf,
  hasPercent,
  inPercent,
  isErrorValue,
  isMissing,
  isNumeric,
  showsPercent,
  toNumber,
  type DecimalMark,
} from '../table/numbers.js';
import { quoted, type Cell, type Row, type Table } from '../table/table.js';
import type { ScenarioOptions } from './index.js';

/** The labels along one side of a block, which are none when the file has none. */
export interface Axis {
  readonly name: string;
  readonly labels: readonly Cell[];
  readonly length: number;
}

/** A rectangle of numbers, before it is known which way time runs. NaN stands for an empty cell. */
export interface Block {
  readonly down: Axis;
  readonly across: Axis;
  at(row: number, column: number): number;
  place(row: number, column: number): string;
  /** Whether the cells have percent signs, which `at` has ignored. */
  readonly percent: boolean;
  /** The header of the values, where they have one. */
  readonly title: string;
  /** How the file was laid out, in words for the summary. */
  readonly notes: readonly string[];
  /** For a long table, the columns of `down` and `across`, from 1. */
  readonly keyColumns?: readonly [number, number];
}

export function transposed(block: Block): Block {
  const { down, across, at, place } = block;
  return { ...block, down: across, across: down, at: (r, c) => at(c, r), place: (r, c) => place(c, r) };
}

/** A table without its titles and footers. A header of numbers is still among `rows`. */
export interface Body {
  readonly table: Table;
  readonly header?: Row;
  readonly rows: readonly Row[];
  /** The cells of a usual row. */
  readonly width: number;
  readonly mark: DecimalMark;
  /** The values are wanted in percent, so a workbook's cell that shows 5% gives 5, not the 0.05 that it holds. */
  readonly wantsPercent: boolean;
}

/** How far down the header is looked for, below blocks of other numbers. */
const MOST_ROWS_ABOVE = 200;

export const widthOf = ({ cells }: Row): number => cells.findLastIndex((cell) => cell !== '') + 1;
export const median = (values: ArrayLike<number>): number => Float64Array.from(values).sort()[values.length >> 1];

/** At most `most` items, evenly spread. */
export function sampleOf<T>(items: readonly T[], most: number): T[] {
  const count = Math.min(items.length, most);
  return Array.from({ length: count }, (_, i) => items[Math.floor(((i + 0.5) * items.length) / count)]);
}

export function bodyOf(table: Table, options: ScenarioOptions): Body {
  const numbers = ({ cells }: Row): number => cells.filter(isNumeric).length;
  const filled = ({ cells }: Row): number => cells.filter((cell) => cell !== '').length;
  const opensWithNumber = ({ cells }: Row): boolean => isNumeric(cells.find((cell) => cell !== ''));
  const sample = sampleOf(table.rows, 41).filter((row) => numbers(row) > 0);
  if (sample.length === 0) throw new InputError(`${table.name} has no rows of numbers`);
  const least = Math.min(median(sample.map(numbers)), 2);
  const usual = median(sample.map(filled));
  // A block of another width above a full row of headers holds the generator's settings, or a summary.
  const top = table.rows.slice(0, Math.min(MOST_ROWS_ABOVE, table.rows.length >> 1));
  const fits = (row: Row): boolean => Math.abs(filled(row) - usual) <= (usual > 3 ? 1 : 0);
  const firstFull = top.findIndex((row) => fits(row) && (numbers(row) > 0 || widthOf(row) > 1));
  const start = firstFull >= 0 && numbers(top[firstFull]) === 0 ? firstFull : 0;
  const first = table.rows.findIndex((row, i) => {
    if (i < start) return false;
    if (numbers(row) >= least) return filled(row) > 0.75 * usual || opensWithNumber(row);
    // A first row of data whose value is bad must not pass for a header.
    const sharesId = row.cells[0] !== '' && row.cells[0] === table.rows[i + 1]?.cells[0];
    return (
      filled(row) >= Math.max(usual - 1, 2) &&
      (opensWithNumber(row) || sharesId || row.cells.filter(isErrorValue).length > usual / 2)
    );
  });
  const last = table.rows.findLastIndex((row) => numbers(row) >= least || opensWithNumber(row));
  const rows = table.rows.slice(Math.max(first, 0), last + 1);
  const above = table.rows[first - 1];
  const isHeader = above && options.header !== false && filled(above) >= Math.max(usual - 2, 2);
  const header = isHeader ? above : options.header ? rows.shift() : undefined;
  if (rows.length < 2)
    throw new InputError(`${table.name} has one row of numbers, which is too few for a set of scenarios`);
  const width = median(sample.map(widthOf));
  const columns = Array.from({ length: Math.min(width, 400) }, (_, column) => column);
  // R leaves out the header of its column of row names.
  const isShort =
    header && header.cells.length === width - 1 && header.cells[0] !== '' && rows[0].cells.length === width;
  return {
    table,
    header: isShort ? { ...header, cells: ['', ...header.cells] } : header,
    rows,
    width,
    mark: decimalMarkOf(table, sampleOf(rows, 100), columns, options),
    wantsPercent: options.values === 'percent-returns',
  };
}

/** Reads the cells of values, and holds them to one way of writing percentages. */
export class ValueReader {
  percent: boolean | undefined;

  constructor(private readonly body: Body) {}

  place({ line }: Row, column: number): string {
    return `${this.body.table.place(line)}, column ${column + 1}`;
  }

  checkWidth(row: Row, least = this.body.width): void {
    const { table, width } = this.body;
    const own = widthOf(row);
    if (own <= width && own >= least) return;
    throw new InputError(`${table.place(row.line)}: this row has ${own} cells, and most have ${width}`);
  }

  read(row: Row, column: number): number {
    const cell = row.cells[column];
    const value = toNumber(cell, this.body.mark);
    if (Number.isNaN(value)) {
      if (isMissing(cell)) return value;
      const kind = isNumeric(cell) ? `a number with a decimal ${this.body.mark}, like the others` : 'a number';
      throw new InputError(`${this.place(row, column)}: ${quoted(cell)} is not ${kind}`);
    }
    const formatted = this.body.wantsPercent && showsPercent(row, column);
    const signed = formatted || hasPercent(cell);
    if (value === 0 || signed === (this.percent ??= signed)) return formatted ? inPercent(value) : value;
    throw new InputError(
      `${this.place(row, column)}: some values have a percent sign and some do not, as ${quoted(cell)} shows`,
    );
  }
}
