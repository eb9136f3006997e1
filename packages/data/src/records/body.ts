import { InputError } from '@longhedge/core';
import { isFiller, isMissing, isNumeric } from '../table/numbers.js';
import type { Cell, Pieces, Row, Table } from '../table/table.js';
import type { Header } from './header.js';

const TOTALS = /^(?:(?:grand |sub-?)?totals?(?: .*)?|.* total|sum|summe|gesamt|totale|totaal|average|合計|合计):?$/i;
const FORMS = 24;

/** A number below `FORMS` for what a cell shows of its column's decimal mark and unit. */
function formOf(cell: Cell | undefined): number {
  if (typeof cell !== 'string') return 0;
  let [mark, digits, isZero, percent] = [0, 0, 1, 0];
  for (let at = 0; at < cell.length; at++) {
    const code = cell.charCodeAt(at);
    if (code >= 0x30 && code <= 0x39) {
      digits++;
      if (code > 0x30) isZero = 0;
    } else if (code === 0x2e || code === 0x2c) {
      mark = code === 0x2e ? 1 : 2;
      digits = 0;
    } else if (code === 0x25) percent = 1;
  }
  return 8 * mark + 4 * Number(digits === 3) + 2 * isZero + percent;
}

/** The rows below a header, without the filler that ends them. It goes through them once as it is made. */
export class Body {
  count = 0;
  lastLine = 0;
  /** Sound rows that show how each column is written: those at hand, and a later one for each new form of cell. */
  readonly sample: Row[] = [];
  private readonly first: readonly Row[];
  private readonly columns: readonly number[];
  private readonly lastColumn: number;
  /** The length of most rows. */
  private readonly width: number;

  /** `see` is shown every sound row. */
  constructor(
    private readonly table: Table & Partial<Pieces>,
    private readonly header: Header,
    mostRows: number,
    see: (row: Row) => void,
  ) {
    const above = table.rows.filter(({ line }) => line <= header.row.line);
    const checkCount = (count: number): void => {
      if (count <= mostRows) return;
      throw new InputError(`${table.name} has ${count} rows, and the most is ${mostRows}; merge rows that are alike`);
    };
    checkCount((table.leastRows ?? 0) - above.filter(({ cells }) => /[1-9]/.test(cells.join())).length);
    this.first = table.rows.slice(above.length);
    this.columns = [...header.columns.values()];
    this.lastColumn = Math.max(...this.columns);
    const filled = this.first.slice(0, this.first.findLastIndex((row) => !isFiller(row)) + 1);
    this.width = filled.map(({ cells }) => cells.length).sort((a, b) => a - b)[filled.length >> 1] ?? 0;
    this.survey(see);
    if (this.count === 0) throw new InputError(`${table.name} has no rows below its header`);
    checkCount(this.count);
    const stray = above.find(({ line, cells }) => line < header.row.line && cells.filter(isNumeric).length > 2);
    if (stray)
      throw new InputError(`${table.place(stray.line)}: a row of numbers stands above the header; move or delete it`);
  }

  *rows(lastLine = this.lastLine): Iterable<Row> {
    for (const rows of [this.first, this.table.later?.() ?? []]) {
      for (const row of rows) if (row.line <= lastLine) yield row;
    }
  }

  /** What is wrong with a row as a whole. */
  faultOf({ cells }: Row): string | undefined {
    const { table, columns } = this;
    const headers = this.header.row.cells;
    if (cells.some((cell, column) => (column === 0 || cells[column - 1] === '') && TOTALS.test(String(cell)))) {
      return 'this is a row of totals; delete it';
    }
    if (columns.every((column) => isMissing(cells[column]))) {
      return 'it has no value in any column that is read; fill it in, or delete it';
    }
    if (table.separator === undefined) return undefined;
    const long =
      cells.length > Math.max(headers.length, this.width) || cells.slice(headers.length).some((cell) => cell !== '');
    if (!long && cells.length > this.lastColumn) return undefined;
    const advice = long ? `; a cell that holds ${JSON.stringify(table.separator)} needs quotation marks` : '';
    return `it has ${cells.length} cells, and the header has ${headers.length}${advice}`;
  }

  private survey(see: (row: Row) => void): void {
    const { columns } = this;
    const seen = new Uint8Array(FORMS * columns.length);
    let count = 0;
    for (const row of this.rows(Infinity)) {
      count++;
      if (!isFiller(row)) [this.count, this.lastLine] = [count, row.line];
      if (this.faultOf(row)) continue;
      see(row);
      let isNew = count <= this.first.length;
      for (let k = 0; k < columns.length; k++) {
        const form = FORMS * k + formOf(row.cells[columns[k]]);
        isNew ||= seen[form] === 0;
        seen[form] = 1;
      }
      if (isNew) this.sample.push(row);
    }
    while ((this.sample.at(-1)?.line ?? 0) > this.lastLine) this.sample.pop();
  }
}
