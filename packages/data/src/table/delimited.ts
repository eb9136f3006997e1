import { InputError } from '@longhedge/core';
import { CsvError, parse } from 'csv-parse/sync';
import { isNumeric } from './numbers.js';
import type { Pieces, Row, Table } from './table.js';

const SAMPLE_LINES = 300;
const SAMPLE_CELLS = 12;
const WIDE_GAPS = /[ \t]{2,}|\t/;
const GAPS = /[ \t]+/;
/** Marks that numbers never hold come first, since a line of decimal commas also splits at its commas. */
const SEPARATORS = ['\t', ';', '|', ',', WIDE_GAPS, GAPS];

type Separator = (typeof SEPARATORS)[number];

const isValue = (text: string): boolean =>
  isNumeric(text) || /^\d+[-/.]\w+[-/.]\d+$|^\d\d?\.? \d\d?\.? \d{4}$/.test(text);

/** Whether a line falls into several cells, one a number, and none still a run of values. */
function splitsWell(line: string, separator: Separator): boolean {
  const cells = line.split(separator, SAMPLE_CELLS).map((cell) => cell.trim());
  const isRun = (cell: string): boolean => GAPS.test(cell) && !isValue(cell) && cell.split(GAPS).every(isValue);
  return cells.length > 1 && cells.some(isNumeric) && !cells.some(isRun);
}

function separatorOf(text: string): Separator | undefined {
  const lines = text
    .split('\n', SAMPLE_LINES)
    .map((line) => line.replace(/"[^"]*"/g, (cell) => (isNumeric(cell.slice(1, -1).trim()) ? '0' : 'text')))
    .map((line) => line.replace(/^ +| +$/g, ''));
  const scores = SEPARATORS.map((separator) => lines.filter((line) => splitsWell(line, separator)).length);
  const best = Math.max(...scores);
  // Titles and dates split at spaces too, so a mark needs fewer lines than spaces do.
  const found = SEPARATORS.find(
    (separator, index) => scores[index] > 0 && scores[index] >= best * (typeof separator === 'string' ? 0.3 : 0.9),
  );
  return found ?? SEPARATORS.slice(0, 4).find((separator) => lines.some((line) => line.split(separator, 2).length > 1));
}

/** Spreadsheets keep a cell as text with `="..."` or a leading apostrophe. East Asian keyboards type wide digits. */
export function cleanCell(cell: string): string {
  const text = cell.trim();
  if (text[0] >= '＋' && /^[＋-：,.]+$/.test(text)) return text.normalize('NFKC');
  return text[0] === '=' || text[0] === "'" ? text.replace(/^="(.*)"$|^'(.*)'$|^'(?=\d)/, '$1$2') : text;
}

/** Removes the blanks between a closing quotation mark and the end of its cell, which the parser would take for text. */
function withoutPadding(text: string, separator = '\n'): string {
  return text.replace(separator === '\t' ? /"[ \xa0]+/g : /"[ \xa0\t]+/g, (padded, at: number) =>
    separator !== ' ' && [separator, '\n', undefined].includes(text[at + padded.length]) ? '"' : padded,
  );
}

/** `above` is the number of lines of the file that come before `text`. */
function split(name: string, text: string, separator: Separator | undefined, above = 0): Row[] {
  const rows: Row[] = [];
  let last = above;
  const add = (cells: string[], line: number): null => {
    const cleaned = cells.map(cleanCell);
    if (cleaned.some((cell) => cell !== '')) rows.push({ line: above + line, cells: cleaned });
    last = above + line;
    return null;
  };
  const spaced = typeof separator === 'object';
  if (!text.includes('"')) {
    text
      .split('\n')
      .forEach((line, i) => add(separator ? (spaced ? line.trim() : line).split(separator) : [line], i + 1));
    return rows;
  }
  try {
    parse(
      spaced
        ? text
            .replace(/^ +| +$/gm, '')
            .replace(new RegExp(`("[^"\n]*")|${separator.source}`, 'g'), (_, cell) => cell ?? '\t')
        : withoutPadding(text, separator),
      {
        delimiter: spaced ? '\t' : (separator ?? '\0'),
        record_delimiter: '\n',
        relax_column_count: true,
        relax_quotes: true,
        ltrim: true,
        on_record: (cells: string[], { lines }) => add(cells, lines),
      },
    );
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const fault =
      error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'is never closed; was the file cut short?' : 'is out of place';
    throw new InputError(`${name}:${last + 1}: a quotation mark ${fault}`);
  }
  return rows;
}

/** A spreadsheet that opened a CSV file with the wrong separator holds each line in one cell. Gives those lines back. */
export function linesInCells(rows: readonly Row[]): string | undefined {
  const alone = rows.every(({ cells }) => cells.every((cell, i) => (i ? cell === '' : typeof cell === 'string')));
  if (!alone || rows.some(({ cells }) => isNumeric(cells[0]))) return undefined;
  const lines = rows.map(({ line, cells }, i) => '\n'.repeat(line - (rows[i - 1]?.line ?? 1)) + String(cells[0]));
  return `${lines.join('')}\n`;
}

/** The text with plain line ends and without its `sep=` line, and the separator that it shows or declares. */
function prepared(written: string): { readonly text: string; readonly separator?: Separator } {
  // Old DOS programs end a file with Ctrl-Z.
  const whole = (written.endsWith('\x1a') ? written.slice(0, -1) : written).replace(/\r\r?\n|\r/g, '\n');
  const declared = /^"?sep=([^\n"])"?[,;\t ]*(?=\n)/i.exec(whole);
  const text = declared ? whole.slice(declared[0].length) : whole;
  return { text, separator: declared?.[1] ?? separatorOf(text) };
}

const layoutOf = (text: string, separator?: Separator): Pick<Table, 'separator' | 'unterminated'> => ({
  separator: typeof separator === 'object' ? ' ' : separator,
  unterminated: !/[\n"]$/.test(text.slice(-1)),
});

/** Splits text into rows. */
export function parseDelimited(name: string, written: string): Pick<Table, 'rows' | 'separator' | 'unterminated'> {
  const { text, separator } = prepared(written);
  return { rows: split(name, text, separator), ...layoutOf(text, separator) };
}

const PIECE_CHARACTERS = 1 << 20;

/** The same, but with the first megabyte's rows alone. The others are split anew each time that they are gone through. */
export function parseInPieces(name: string, written: string): ReturnType<typeof parseDelimited> & Pieces {
  const { text, separator } = prepared(written);
  const starts = [{ at: 0, above: 0 }];
  let [lines, filledLines, isQuoted, isFilled] = [0, 0, false, false];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 0x30 && code <= 0x39) isFilled = true;
    else if (code === 0x22) isQuoted = !isQuoted;
    else if (code === 0x0a) {
      lines++;
      if (isQuoted) continue;
      if (isFilled) filledLines++;
      isFilled = false;
      if (at - starts[starts.length - 1].at >= PIECE_CHARACTERS) starts.push({ at: at + 1, above: lines });
    }
  }
  const piece = (index: number): Row[] =>
    split(name, text.slice(starts[index].at, starts[index + 1]?.at), separator, starts[index].above);
  return {
    rows: piece(0),
    ...layoutOf(text, separator),
    leastRows: filledLines + Number(isFilled),
    *later() {
      for (let index = 1; index < starts.length; index++) yield* piece(index);
    },
  };
}
