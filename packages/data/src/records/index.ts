import type { InputFile, ParametersOf } from '@longhedge/core';
import { DATE_ORDER, TABLE_PROPERTIES } from '../table/properties.js';

/** The keys that say how to read a table of records, beside the names of its columns. */
export const RECORD_PROPERTIES = {
  ignore: {
    description: 'The headers of columns that are not to be read.',
    type: 'array',
    items: { type: 'string' },
    maxItems: 1000,
  },
  dateOrder: DATE_ORDER,
  ...TABLE_PROPERTIES,
} as const;

export interface RecordField {
  /**
   * A `rate` may be written as a percentage, `money` is what a row of totals adds up, and an `id` is unique. A `date`
   * is given as `YYYY-MM-DD`.
   */
  readonly kind: 'id' | 'text' | 'number' | 'money' | 'rate' | 'date';
  /** Other words for it. A column so headed is not read unasked, nor passed over in silence. */
  readonly resembles?: readonly string[];
  /** Whether a column that merely resembles it may be passed over, with a warning. */
  readonly optional?: boolean;
  /** The name that several like fields share under `units` and in the summary. */
  readonly family?: string;
}

export type RecordOptions = ParametersOf<{ properties: typeof RECORD_PROPERTIES }> & {
  readonly fields: Readonly<Record<string, RecordField>>;
  /** The header of each field that does not go by its own name. */
  readonly columns?: Readonly<Record<string, string | undefined>>;
  /** How the numbers of a `rate` are written, where they have no percent sign. Decimals when left out. */
  readonly units?: Readonly<Record<string, 'decimal' | 'percent' | 'basis-points' | undefined>>;
  readonly mostRows: number;
  /** Whether to leave a field's column unread, though it has the field's name. `found` are the fields with columns. */
  declines?(field: string, found: ReadonlySet<string>): boolean;
};

/** One row. It has a key for each field that the file has a column for, undefined where the cell is empty. */
export type RecordValues = Readonly<Record<string, string | number | undefined>>;

export interface Records<T> {
  readonly records: T[];
  /** The fields that the file has a column for. */
  readonly fields: readonly string[];
  /** One line that names the file, the rows and the columns. */
  readonly summary: string;
  readonly warnings: readonly string[];
}

/**
 * Reads a CSV or xlsx with a header and a row for each record. `convert` makes a record, or refuses a row with an
 * `InputError` whose key is the field. Rejects with one `InputError` that names every bad row.
 */
export async function readRecords<T>(
  file: InputFile,
  options: RecordOptions,
  convert: (values: RecordValues, line: number) => T,
): Promise<Records<T>> {
  return (await import('./read-records.js')).readRecords(file, options, convert);
}
