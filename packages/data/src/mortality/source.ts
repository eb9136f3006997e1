import type { Cell } from '../table/table.js';

/** One row of rates as the file has it. `place` is for messages, such as `table.csv:12`. */
export interface RateRow {
  readonly place: string;
  readonly age: Cell;
  /** One cell for a rate by age alone, or one for each duration. */
  readonly cells: readonly Cell[];
}

/** The rates that a file's layout points to, before they are parsed and checked. */
export interface RateSource {
  /** The table or the column, for the summary. */
  readonly title: string;
  readonly ultimate: readonly RateRow[];
  readonly select?: readonly RateRow[];
  /** What the file itself says that its rates count deaths among. */
  readonly per?: number;
  /** The header of the rates, with the labels that picked their rows. */
  readonly header?: string;
  /** The file's titles and footnotes, which may say what the rates measure. */
  readonly notes: string;
  readonly warnings: readonly string[];
}
