import { InputError } from '@longhedge/core';
import { type Cell, quoted, type Row, setting, type Spelling, type Table } from './table.js';

export type DecimalMark = 'point' | 'comma';

export interface NumberOptions extends Spelling {
  readonly decimal?: DecimalMark;
}

const MISSING =
  /^(?:[-–—−.?*_]*|#?n[./]?\s?[adcv]\.?|-?nan|nat|null|none|nil|missing|undefined|<na>|\(null\)|\\n|k\.\s?a\.|s\/d|#?н\/д|#n\/[ab]\b.*|#[¡¿]?[\p{L}/0]+[!?]|err:\d{3})$/iu;

/** Empty, or a usual spelling of "no value": `NA`, `#N/A`, `null`, `.`, `--` and the like. */
export function isMissing(cell: Cell | undefined): boolean {
  return cell === undefined || (typeof cell === 'string' && MISSING.test(cell));
}

/** The error value of a spreadsheet's formula, such as `#N/A` or `#NAME?`. It also counts as missing. */
export const isErrorValue = (cell: Cell | undefined): boolean =>
  typeof cell === 'string' && /^(?:#|err:)/i.test(cell) && MISSING.test(cell);

/** What formulas leave where they run past a table: zeros, errors and empty cells. */
export const isFiller = ({ cells }: Row): boolean =>
  cells.every((cell) => isMissing(cell) || /^0[.,]?0*%?$/.test(String(cell)));

const CURRENCY = `(?:[A-Z]{0,3}\\p{Sc}|${Intl.supportedValuesOf('currency').join('|')}|GBp|GBX|kr\\.?|S?Fr\\.|Rs\\.?|zł|Kč|Ft|TL|руб\\.?|円|元|원)`;
const WRITTEN = new RegExp(
  `^([-+]?)\\s?(?:${CURRENCY}\\s*)?([-+(]?)\\s?([\\d.,](?:[\\d.,'’\\s]*[\\d.,])?)([eE][-+]?\\d+)?\\s*(?:(%)|${CURRENCY})?([-)]?)$`,
  'u',
);
const PLAIN = /^-?\d+(?:\.\d+)?$/;

/** Digits in groups of three, or in the Indian way, then the decimals. */
const digits = (mark: string, other: string): RegExp =>
  new RegExp(
    `^(?:\\d*|[1-9]\\d{0,2}(?:([${other}'’\\s])(?:\\d{3}\\1)*|([${other}])(?:\\d\\d\\2)+)\\d{3})(?:[${mark}]\\d*)?$`,
  );
const DIGITS = { point: digits('.', ','), comma: digits(',', '.') };

/** The number in a cell, or NaN. `5%` gives 5: see `hasPercent`. */
export function toNumber(cell: Cell | undefined, mark: DecimalMark): number {
  if (typeof cell !== 'string') return typeof cell === 'number' && Number.isFinite(cell) ? cell : NaN;
  if (cell.length > 64) return NaN;
  if (mark === 'point' && PLAIN.test(cell)) return Number(cell);
  const parts = WRITTEN.exec(cell.replace(/[−–]/g, '-').replace(/^\((.*)\)$/, '-$1'));
  if (!parts) return NaN;
  const [, before, after, body, exponent = '', , last] = parts;
  const sign = before + after + last;
  if (!/^(?:[-+]?|\(\))$/.test(sign) || !DIGITS[mark].test(body) || !/\d/.test(body)) return NaN;
  const bare = mark === 'point' ? body.replace(/[^\d.]/g, '') : body.replace(/[^\d,]/g, '').replace(',', '.');
  const value = Number(bare + exponent);
  if (!Number.isFinite(value)) return NaN;
  return sign === '' || sign === '+' ? value : -value;
}

export const hasPercent = (cell: Cell | undefined): boolean => typeof cell === 'string' && cell.includes('%');

/** Whether a workbook shows the cell as a percentage. It then holds the fraction, whatever unit a header or a key states. */
export const showsPercent = (row: Row, column: number): boolean => row.percentColumns?.has(column) ?? false;

/** 0.9 for 0.009. Rounding to a spreadsheet's 15 digits gives the same number as the text `0.9%`. */
export const inPercent = (fraction: number): number => Number((100 * fraction).toPrecision(15));

/** Whether a cell is a number under either decimal mark. */
export function isNumeric(cell: Cell | undefined): boolean {
  return !Number.isNaN(toNumber(cell, 'point')) || !Number.isNaN(toNumber(cell, 'comma'));
}

interface Evidence {
  point: number;
  comma: number;
  /** The first cell that is a different number under each mark. */
  doubt?: { line: number; cell: string };
}

function evidenceIn(rows: readonly Row[], columns?: readonly number[]): Evidence {
  const evidence: Evidence = { point: 0, comma: 0 };
  for (const { line, cells } of rows) {
    for (const cell of columns ? columns.map((column) => cells[column]) : cells) {
      if (typeof cell !== 'string' || !/[.,]/.test(cell)) continue;
      const point = !Number.isNaN(toNumber(cell, 'point'));
      const comma = !(point && /\.(?:\d\d?|\d{4,})$/.test(cell)) && !Number.isNaN(toNumber(cell, 'comma'));
      if (point && comma) evidence.doubt ??= { line, cell };
      else if (point || comma) evidence[point ? 'point' : 'comma']++;
    }
  }
  return evidence;
}

function undecided(table: Table, doubt: NonNullable<Evidence['doubt']>, options: Spelling): InputError {
  const readings = (['point', 'comma'] as const).map(
    (mark) => `${setting(options, 'decimal', mark)} to read it as ${toNumber(doubt.cell, mark)}`,
  );
  return new InputError(
    `${table.place(doubt.line)}: nothing shows whether the mark in ${quoted(doubt.cell)} is for decimals or thousands; give ${readings.join(', or ')}`,
    { key: 'decimal' },
  );
}

/**
 * The decimal mark of some columns, counted from 0: the option, or what their own cells show, or else the other
 * columns and the separator. Throws when it matters and nothing tells.
 */
export function decimalMarkOf(
  table: Table,
  rows: readonly Row[],
  columns: readonly number[],
  options: NumberOptions = {},
): DecimalMark {
  if (options.decimal) return options.decimal;
  const { point, comma, doubt } = evidenceIn(rows, columns);
  if (point + comma > 0 || !doubt) return comma > point ? 'comma' : 'point';
  const all = evidenceIn(rows);
  if (all.point > 0 !== all.comma > 0) return all.point > 0 ? 'point' : 'comma';
  if (all.comma === 0 && doubt.cell.includes('.') && table.separator !== ';' && table.separator !== '\t')
    return 'point';
  throw undecided(table, doubt, options);
}

/** Money seldom has three decimals, so nothing but its own column may show that 96.500 is not in thousands. */
export function checkAmounts(table: Table, rows: readonly Row[], column: number, mark: DecimalMark): void {
  const { point, comma, doubt } = evidenceIn(rows, [column]);
  if (point + comma === 0 && doubt?.cell.includes(mark === 'point' ? '.' : ',')) throw undecided(table, doubt, {});
}

export interface NumberColumn {
  /** One for each row, NaN where it is missing. `5%` gives 5. */
  readonly values: Float64Array;
  /** Whether any cell has a percent sign, in its text or in its format. */
  readonly percent: boolean;
}

/** Among cells that show percentages, a plain 0.5 could mean 0.5% or 50%. */
function checkFormatsAgree(table: Table, rows: readonly Row[], column: number): void {
  const plain = rows.find(
    (row) => typeof row.cells[column] === 'number' && row.cells[column] !== 0 && !showsPercent(row, column),
  );
  if (!plain || !rows.some((row) => showsPercent(row, column))) return;
  throw new InputError(
    `${table.place(plain.line)}: ${quoted(plain.cells[column])} in column ${column + 1} is a plain number among percentages, so its unit is unclear; write it as a percentage too`,
  );
}

/** Reads a column, counted from 0, of `rows`, which hold no header. Text among the numbers is an error with its line. */
export function readNumbers(
  table: Table,
  rows: readonly Row[],
  column: number,
  options: NumberOptions & {
    /** Gives 0.05, not 5, for a workbook's cell that shows 5%. */
    readonly ignoreFormats?: boolean;
  } = {},
): NumberColumn {
  if (!options.ignoreFormats) checkFormatsAgree(table, rows, column);
  const mark = decimalMarkOf(table, rows, [column], options);
  const values = new Float64Array(rows.length);
  let percent = false;
  rows.forEach((row, index) => {
    const cell = row.cells[column];
    const formatted = !options.ignoreFormats && showsPercent(row, column);
    values[index] = formatted ? inPercent(toNumber(cell, mark)) : toNumber(cell, mark);
    if (!Number.isNaN(values[index])) percent ||= formatted || hasPercent(cell);
    else if (!isMissing(cell)) {
      const fault = isNumeric(cell)
        ? `is not a number with a decimal ${mark}, as the column is read`
        : 'is not a number';
      throw new InputError(`${table.place(row.line)}: ${quoted(cell)} in column ${column + 1} ${fault}`);
    }
  });
  return { values, percent };
}
