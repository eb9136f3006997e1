import { cleanCell } from '../delimited.js';
import { isErrorValue } from '../numbers.js';
import { type Cell, quoted, type Row } from '../table.js';
import type { Archive } from './archive.js';
import { damaged, tooLarge } from './errors.js';
import type { FormatKind } from './formats.js';
import { type Attributes, visitXml } from './xml.js';

const MILLISECONDS_A_DAY = 86_400_000;
/** The serial number of 1970-01-01 in each date system. */
const UNIX_EPOCH = { from1900: 25_569, from1904: 24_107 };

/** What the sheets of a workbook share. */
export interface SheetContext {
  readonly archive: Archive;
  readonly strings: readonly string[];
  readonly formats: readonly FormatKind[];
  readonly from1904: boolean;
  /** How many more cells may be held, empty ones within a sheet's width included. Reading a sheet lowers it. */
  cellsLeft: number;
}

/** Gathers the text of a cell or a shared string, which may come in several runs. Phonetic hints are left out. */
class TextCollector {
  private value = '';
  private inside = false;
  private phonetic = false;

  open(name: string): void {
    if (name === 'rPh') this.phonetic = true;
    this.inside = name === 'v' || (name === 't' && !this.phonetic);
  }

  close(name: string): void {
    if (name === 'rPh') this.phonetic = false;
    this.inside = false;
  }

  add(text: string): void {
    if (this.inside) this.value += text;
  }

  /** The text so far, after which it starts anew. `_x000D_` is how a workbook escapes a character. */
  take(): string {
    const { value } = this;
    this.value = '';
    return cleanCell(value.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(parseInt(code, 16))));
  }
}

export async function readStrings(archive: Archive, path: string): Promise<string[]> {
  const strings: string[] = [];
  const collector = new TextCollector();
  await visitXml(archive, path, {
    open: (name) => collector.open(name),
    text: (text) => collector.add(text),
    close: (name) => (name === 'si' ? strings.push(collector.take()) : collector.close(name)),
  });
  return strings;
}

/** An ISO 8601 date or time as written, whatever its zone. A time alone falls on day 0 of the spreadsheet. */
function isoDate(text: string): Cell {
  const [, day = '1899-12-30', time = '00:00'] = /^(\d{4}-\d\d-\d\d)?T?(\d\d:[\d:.]+)?(?:Z|[-+][\d:]+)?$/.exec(
    text,
  ) ?? ['', ''];
  const date = new Date(`${day}T${time}Z`);
  return date.toJSON()?.startsWith(day) ? date : text;
}

function valueOf(text: string, type: string, kind: FormatKind | undefined, context: SheetContext): Cell {
  if (text === '') return '';
  if (type === 's') {
    const shared = context.strings[Number(text)];
    if (shared === undefined) throw damaged(context.archive.name, 'a cell refers to a text that is missing');
    return shared;
  }
  if (type === 'b') return String(text === '1' || text === 'true');
  if (type === 'd') return isoDate(text);
  const number = type === 'n' ? Number(text) : NaN;
  if (!Number.isFinite(number)) return text;
  if (kind !== 'date') return number;
  const days = number - (context.from1904 ? UNIX_EPOCH.from1904 : UNIX_EPOCH.from1900);
  const date = new Date(Math.round(days * MILLISECONDS_A_DAY));
  return date.getUTCFullYear() <= 9999 ? date : number;
}

const columnOf = (letters: string): number =>
  [...letters.toUpperCase()].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;

/** The rows of a worksheet that have content, all of one length. A row or a cell without an address follows the last. */
export async function readRows(path: string, context: SheetContext): Promise<Row[]> {
  const { archive, formats } = context;
  const rows: (Row & { cells: Cell[] })[] = [];
  const collector = new TextCollector();
  let [line, column, width, inData, hasFormula] = [0, -1, 0, false, false];
  let cell: Attributes = {};
  let cells: Cell[] = [];
  let percents: number[] = [];

  const partOf = (address: string, pattern: RegExp): string => {
    const part = pattern.exec(address)?.[1];
    if (part === undefined) throw damaged(archive.name, `${quoted(address)} is not the address of a row or a cell`);
    return part;
  };
  const endCell = (): void => {
    const [type, kind] = [cell.t ?? 'n', formats[Number(cell.s ?? 0)]];
    let value = valueOf(collector.take(), type, kind, context);
    // Scripts write formulas without their results, which must not pass for empty cells.
    if (value === '' && hasFormula && type === 'n') value = 'formula with no saved result';
    if (value === '') return;
    width = Math.max(width, column + 1);
    if ((rows.length + 1) * width > context.cellsLeft) throw tooLarge(archive.name);
    while (cells.length < column) cells.push('');
    cells[column] = value;
    if (kind === 'percent' && typeof value === 'number') percents.push(column);
  };
  const endRow = (): void => {
    if (percents.length > 0) {
      // Rows that are formatted alike share one set.
      const last = rows.at(-1)?.percentColumns;
      const same = last?.size === percents.length && percents.every((each) => last.has(each));
      rows.push({ line, cells: cells.slice(), percentColumns: same ? last : new Set(percents) });
    } else if (cells.length > 0) rows.push({ line, cells: cells.slice() });
    [cells, percents, column] = [[], [], -1];
  };

  await visitXml(archive, path, {
    open(name, attributes) {
      if (name === 'sheetData') inData = true;
      if (!inData) return;
      collector.open(name);
      if (name === 'c') {
        [cell, hasFormula] = [attributes(), false];
        column = cell.r ? columnOf(partOf(cell.r, /^\$?([A-Z]{1,3})\$?\d*$/i)) : column + 1;
      } else if (name === 'row') {
        const { r } = attributes();
        line = r ? Number(partOf(r, /^(\d{1,7})$/)) : line + 1;
      } else if (name === 'f') hasFormula = true;
    },
    text: (text) => collector.add(text),
    close(name) {
      collector.close(name);
      if (name === 'sheetData') inData = false;
      else if (inData && name === 'c') endCell();
      else if (inData && name === 'row') endRow();
    },
  });
  context.cellsLeft -= rows.length * width;
  // Formulas that were copied past the end of a table leave rows of errors.
  while (rows.length > 1 && rows[rows.length - 1].cells.every((each) => each === '' || isErrorValue(each))) rows.pop();
  for (const row of rows) while (row.cells.length < width) row.cells.push('');
  return rows.sort((a, b) => a.line - b.line);
}
