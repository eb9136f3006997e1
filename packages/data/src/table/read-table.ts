import { InputError, type InputFile } from '@longhedge/core';
import { decodeText } from './decode.js';
import { linesInCells, parseDelimited, parseInPieces } from './delimited.js';
import { quoted, type Pieces, type Spelling, type Table } from './table.js';

export type { Cell, Row, Table } from './table.js';

export interface TableOptions extends Spelling {
  /** A workbook's sheet, by name or by number from 1. */
  readonly sheet?: string | number;
}

/** The first bytes of files that hold no table we can read, and what to do with each. */
const BINARY_FORMATS = [
  [
    '\xd0\xcf\x11\xe0',
    'an old Excel workbook (.xls), or one with a password; save it as xlsx or CSV, without a password',
  ],
  ['%PDF', 'a PDF document; download the table as CSV or xlsx'],
  ['\x1f\x8b', 'compressed with gzip; unpack it first'],
  ['7z\xbc\xaf', 'a 7-Zip archive; unpack it first'],
  ['Rar!', 'a RAR archive; unpack it first'],
  ['PAR1', 'a Parquet file; export it as CSV'],
  ['SQLite format', 'a database; export the table as CSV'],
  ['\x89PNG', 'a picture; download the table as CSV or xlsx'],
  ['\xff\xd8\xff', 'a picture; download the table as CSV or xlsx'],
] as const;

const TEXT_FORMATS = [
  [
    /^\s*<(?:!doctype|!--|html|head|body|table|meta|div|script)\b/i,
    'a web page, perhaps of a failed download; download the table as CSV or xlsx, or open the page in a spreadsheet and save it so',
  ],
  [/^\s*<\?xml/i, 'XML; open it in a spreadsheet and save it as CSV or xlsx'],
  [/^\{\\rtf/, 'rich text; save it as plain text'],
  [/^\s*(?:\{\s*["}]|\[\s*[[{\]"])/, 'JSON; download or convert the table as CSV'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer; fetch the file itself with `git lfs pull`'],
] as const;

async function read(
  file: InputFile,
  options: TableOptions,
  parse: typeof parseDelimited | typeof parseInPieces,
): Promise<Table & Partial<Pieces>> {
  const start = String.fromCharCode(...file.bytes.subarray(0, 16));
  if (start.startsWith('PK\x03\x04')) {
    const { readSheet } = await import('./xlsx/workbook.js');
    const { sheet, rows, from1904 } = await readSheet(file, options);
    const name = `${file.name}, sheet ${quoted(sheet)}`;
    return { name, rows, from1904, unterminated: false, place: (line) => `${name}, row ${line}` };
  }
  const binary = BINARY_FORMATS.find(([signature]) => start.startsWith(signature));
  if (binary) throw new InputError(`${file.name} is ${binary[1]}`);
  const text = decodeText(file);
  const other = TEXT_FORMATS.find(([pattern]) => pattern.test(text.slice(0, 1000)));
  if (other) throw new InputError(`${file.name} is ${other[1]}`);
  return { name: file.name, ...parse(file.name, text), place: (line) => `${file.name}:${line}` };
}

/** Reads delimited text or an xlsx workbook, told apart by content. Rejects with an `InputError`. */
export async function readTable(file: InputFile, options: TableOptions = {}): Promise<Table> {
  const table = await read(file, options, parseDelimited);
  if (table.rows.length === 0) throw new InputError(`${table.name} is empty`);
  const lines = linesInCells(table.rows);
  return lines === undefined ? table : { ...table, ...parseDelimited(table.name, lines) };
}

/** The same for a file that may be large. A workbook, and text with each line in one cell, are still read whole. */
export async function readInPieces(file: InputFile, options: TableOptions = {}): Promise<Table & Partial<Pieces>> {
  const table = await read(file, options, parseInPieces);
  return table.rows.length === 0 || linesInCells(table.rows) !== undefined ? readTable(file, options) : table;
}
