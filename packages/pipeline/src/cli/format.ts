import Table from 'cli-table3';
import { printable } from '../base/text.js';

export const WIDTH = 100;

/** Four significant digits, in at most nine characters. `m` is millions and `bn` thousands of millions. */
export function figure(value: number | undefined): string {
  if (typeof value !== 'number') return '';
  const size = Math.abs(value);
  if (size === 0) return '0';
  if (size < 1e-3 || size >= 1e12) return value.toExponential(size > 1e-9 && size < 1e99 ? 2 : 0);
  if (size >= 1e6) return size < 1e9 ? `${(value / 1e6).toPrecision(4)}m` : `${(value / 1e9).toPrecision(4)}bn`;
  return size >= 1000 ? value.toFixed(0) : value.toPrecision(4);
}

const GAP = 2;
/** The least room that a wrapping column is given. */
export const NARROWEST = 12;
const BORDERS = ['top', 'bottom', 'left', 'right', 'mid'].flatMap((side) =>
  ['', '-mid', '-left', '-right'].map((corner) => [side + corner, '']),
);

type Rows = readonly (readonly string[])[];

const widthsOf = (rows: Rows): number[] =>
  rows[0].map((_, column) => Math.max(1, ...rows.map((row) => row[column].length)));
const spanOf = (rows: Rows): number => widthsOf(rows).reduce((sum, width) => sum + width + GAP, -GAP);

/** Whether a table of these rows needs no wrapping. */
export const fits = (rows: Rows): boolean => spanOf(rows) <= WIDTH;

/** Breaks after a space or a dot where there is one, and anywhere if not. */
function wrap(text: string, room: number): string[] {
  return text.match(new RegExp(`.{1,${room}}$|.{0,${room - 1}}[ .](?![ \\d])|.{${room}}`, 'gu')) ?? [];
}

/** Text in lines that fit `WIDTH`. `lead` stands before the first, and the others are indented as far. */
export function paragraph(text: string, lead = ''): string {
  const lines = wrap(printable(text), WIDTH - lead.length).map((line) => line.trimEnd());
  return `${lead}${lines.join(`\n${' '.repeat(lead.length)}`)}\n`;
}

/** Rows without borders or colours. The column `flexible` wraps, so that the whole fits `WIDTH`. */
export function table(rows: Rows, flexible: number, align: 'left' | 'right'): string {
  const widths = widthsOf(rows);
  const others = spanOf(rows) - widths[flexible];
  const room = Math.max(NARROWEST, WIDTH - others);
  const layout = new Table({
    chars: { ...Object.fromEntries(BORDERS), middle: ' '.repeat(GAP) },
    style: { head: [], border: [], 'padding-left': 0, 'padding-right': 0, compact: true },
    colAligns: widths.map((_, column) => (column === 0 ? 'left' : align)),
  });
  layout.push(...rows.map((row) => row.with(flexible, wrap(row[flexible], room).join('\n'))));
  return `${layout.toString().replace(/ +$/gm, '')}\n`;
}
