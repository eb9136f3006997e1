/** Text is trimmed, and an empty cell is `''`. Only a workbook gives numbers and dates; a date's UTC fields are those shown. */
export type Cell = string | number | Date;

export interface Row {
  /** The line of the file, or the row of the sheet, from 1. */
  readonly line: number;
  /** Rows may differ in length. */
  readonly cells: readonly Cell[];
  /** The columns, from 0, whose number a workbook shows as a percentage: the cell holds 0.009 and shows 0.9%. */
  readonly percentColumns?: ReadonlySet<number>;
}

export interface Table {
  /** The file's name for messages, with the sheet's if it is a workbook. */
  readonly name: string;
  /** At least one. Rows without any content are left out. */
  readonly rows: readonly Row[];
  /** A space stands for runs of spaces. A workbook and a single column have none. */
  readonly separator?: string;
  /** The text stops without a line end, so its last line may have been cut short. */
  readonly unterminated: boolean;
  /** The workbook counts its days from 1904, not from 1900. Cells that are formatted as dates already allow for it. */
  readonly from1904?: boolean;
  /** `prices.csv:12`, or `prices.xlsx, sheet "Daily", row 12`. */
  place(line: number): string;
}

/** What a table has beside `rows` when those are only its first, so that a large file's cells are never all held. */
export interface Pieces {
  /** The rows with a digit from 1 to 9, which can be counted without splitting them. */
  readonly leastRows: number;
  later(): Iterable<Row>;
}

/** How messages name an option: as a key of a pipeline, which is the default, or as a flag. */
export interface Spelling {
  readonly spelling?: 'keys' | 'flags';
}

/** What to type to set an option: `dateOrder: day-first` or `--date-order day-first`, in backticks. */
export function setting({ spelling }: Spelling, key: string, value?: string): string {
  const flags = spelling === 'flags';
  const name = flags ? `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}` : key;
  return value === undefined ? `\`${name}\`` : `\`${name}${flags ? '' : ':'} ${value}\``;
}

/** A cell as short text that is safe to print on a terminal. */
export function printable(cell: Cell): string {
  const text = typeof cell === 'object' ? (cell.toJSON() ?? 'no date').replace(/T00:00:00.000Z$/, '') : String(cell);
  return (text.length > 60 ? `${text.slice(0, 57)}...` : text).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, ' ');
}

export const quoted = (cell: Cell): string => `"${printable(cell)}"`;

/** The first few of a list, for a message. */
export function someOf(items: readonly string[], most = 12): string {
  return items.slice(0, most).join(', ') + (items.length > most ? ` and ${items.length - most} more` : '');
}
