import { isErrorValue, isMissing, isNumeric } from '../table/numbers.js';
import { type Cell, printable, type Row } from '../table/table.js';
import { takeTime } from '../dates/stamp.js';
import { fold, isPriceRole, type Role, roleOf, rolesOf } from './words.js';

const widthOf = ({ cells }: Row): number => cells.findLastIndex((cell) => cell !== '') + 1;

/** A row that names columns. */
export interface HeaderRow {
  readonly line: number;
  readonly names: readonly string[];
  /** It spans the table as a header does. A row such as "Currency, USD" does not. */
  readonly spans: boolean;
}

/** Whether a column holds times of day: as text, as a spreadsheet's dates of 1899, or as digits under that name. */
export function holdsTimes(cell: Cell | undefined, role: Role | undefined): boolean {
  if (typeof cell === 'object') return cell.getUTCFullYear() <= 1904;
  return (
    (role === 'time' && isNumeric(cell)) || (cell !== '' && cell !== undefined && takeTime(String(cell)).rest === '')
  );
}

/** The rows above the history that name its columns, the most telling first. */
export function headersOf(above: readonly Row[], first: Row, dateColumn: number, spaced: boolean): HeaderRow[] {
  const width = widthOf(first);
  const valued = first.cells.flatMap((cell, at) => (at !== dateColumn && isNumeric(cell) ? [at] : []));
  const ranked = above.slice(-30).flatMap((row, position) => {
    let names = row.cells.map((cell) => (isErrorValue(cell) ? '' : printable(cell).replace(/^#\s*/, '')));
    if (spaced)
      names = names
        .join('\n')
        .replace(/\b(adj\.?|adjusted)\n/gi, '$1 ')
        .split('\n')
        .filter(Boolean);
    const roles = names.map(roleOf);
    // R and pandas leave out the header of the column of row names.
    const lacksFirst =
      dateColumn > 0 ? roles[dateColumn - 1] === 'date' : roles[0] !== 'date' && (spaced || !!roles[0] || width === 2);
    if (names.length === width - 1 && lacksFirst && (width > 2 || position === Math.min(above.length, 30) - 1))
      names.unshift('');
    else if (spaced && names.length === width - 1 && holdsTimes(first.cells[dateColumn + 1], undefined))
      names.splice(dateColumn + 1, 0, '');
    // Names with spaces in them cannot be matched to columns that spaces part.
    if (spaced && names.length !== width) return [];
    const covered = valued.filter((at) => names[at]).length;
    const known = new Set(valued.map((at) => roleOf(names[at] ?? '')).filter(Boolean)).size;
    const dated = roleOf(names[dateColumn] ?? '') === 'date';
    // A title falls apart at its commas, but into fewer cells than a header has.
    if (names.length <= (valued.at(-1) ?? 0) && !dated && known === 0) return [];
    // A phrase over the dates begins a title, whose other words may sound like those of a header.
    const isTitle = !dated && /\S\s+\S/.test(names[dateColumn] ?? '');
    const rank = [Math.min(known, 2) >> 1, covered, Number(dated), isTitle ? 0 : known, position];
    const header = { line: row.line, names, spans: covered > 1 || !names[dateColumn] };
    return covered > 0 || (dated && names.length >= width && valued.length === 0) ? [{ ...header, rank }] : [];
  });
  ranked.sort((a, b) => b.rank.map((value, i) => value - a.rank[i]).find(Boolean) ?? 0);
  return ranked.filter(({ names }) => names.length >= ranked[0].names.length);
}

/** The rows that adjoin the main header and make one header with it, from the top down. */
export function stackOf(headers: readonly HeaderRow[]): HeaderRow[] {
  const stack = headers.slice(0, 1);
  for (const step of stack.length > 0 ? [-1, 1] : []) {
    for (let line = headers[0].line + step; ; line += step) {
      const row = headers.find((header) => header.line === line && (header.spans || step > 0));
      if (!row) break;
      stack.push(row);
    }
  }
  return stack.sort((a, b) => a.line - b.line);
}

/** A column's cells in the rows of a header. */
export const partsOf = (stack: readonly HeaderRow[], index: number): string[] =>
  stack.map(({ names }) => names[index]).filter((name) => !isMissing(name));

const NET_OF_INFLATION =
  /^(?:real(?:e[rs]?)?|reel(?:le)?|deflated|(?:inflation|cpi).adjusted|inflationsbereinigt)(?: (?:total|return|price|index|terms))*$/;

/**
 * The role of a column whose header takes several rows. One word to a row is a name that was wrapped, as "Real" over
 * "Price" is. A ticker or a fund's name says nothing of the role, whatever words it has.
 */
function wholeRole(parts: readonly string[], name: string, role: Role | undefined): Role | undefined {
  const others = parts.filter((part) => part !== name);
  if (others.some((part) => NET_OF_INFLATION.test(fold(part)))) return 'other';
  if (others.length === 0 || !others.every((part) => /^\p{L}\p{Ll}+\.?$/u.test(part))) return role;
  const whole = roleOf(parts.join(' '));
  if (whole === 'date' || (isPriceRole(role) && whole === 'return')) return role;
  return whole ?? role;
}

/** The role of each column. The other rows of a header only choose among prices: they never rule out the last of them. */
export function rolesUnder(
  main: readonly string[],
  stack: readonly HeaderRow[],
  dateColumn: number,
): (Role | undefined)[] {
  const plain = rolesOf(main);
  const whole = plain.map((role, index) => wholeRole(partsOf(stack, index), main[index], role));
  return whole.some((role, index) => index !== dateColumn && (role === undefined || isPriceRole(role))) ? whole : plain;
}
