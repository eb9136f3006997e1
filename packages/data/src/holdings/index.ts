import type { InputFile } from '@longhedge/core';

/** A date as it reads day first and month first, each as `YYYY-MM-DD`. It is null where that order gives none. */
export type WrittenDate = { readonly text: string; readonly readings: readonly [string | null, string | null] };

/** One position of a file of holdings, as it is written. */
export interface HoldingRow {
  /** The file and the line, for messages. */
  readonly place: string;
  /** What the row calls its instrument, one for each column of names. */
  readonly names: readonly string[];
  /** Negative when short. */
  readonly contracts: number;
  readonly multiplier?: number;
  readonly right?: 'call' | 'put';
  readonly strike?: number;
  readonly expiry?: WrittenDate;
}

/** A file of holdings as plain data, for `matchHoldings`. */
export interface HoldingsFile {
  readonly name: string;
  /** Absent when no row gives it. */
  readonly cash?: number;
  readonly rows: readonly HoldingRow[];
  /** Each different date that the file says it is of. */
  readonly dates: readonly (WrittenDate & { readonly place: string })[];
  /** One line that names the file, and says what was read from which column. */
  readonly summary: string;
}

/** Reads positions and cash from a CSV or xlsx. Rejects with an `InputError` that names the file, the line and the cause. */
export async function readHoldings(file: InputFile): Promise<HoldingsFile> {
  return (await import('./read-holdings.js')).readHoldings(file);
}
