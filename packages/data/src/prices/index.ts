import type { InputFile, ParametersOf } from '@longhedge/core';
import { DATE_ORDER, TABLE_PROPERTIES } from '../table/properties.js';

/** The keys that say how to read a price file. Each is also a flag: `dateOrder` is `--date-order`. */
export const PRICE_PROPERTIES = {
  column: {
    description:
      'The column of prices, by name or by number from 1; by default the adjusted close, then the close. Columns of returns may be added, as in "Mkt-RF + RF".',
    type: ['string', 'integer'],
  },
  dateColumn: { description: 'The column of dates, by name or by number from 1.', type: ['string', 'integer'] },
  symbol: {
    description: 'The security to read, in a table with a row for each date and security.',
    type: ['string', 'integer'],
  },
  sheet: TABLE_PROPERTIES.sheet,
  dateOrder: DATE_ORDER,
  decimal: TABLE_PROPERTIES.decimal,
  returns: {
    description:
      'Says that the column holds returns, and how a gain of 5% is written: 0.05, 5 or its logarithm, 0.0488.',
    enum: ['decimal', 'percent', 'log'],
  },
  from: { description: 'The first date to use, as YYYY-MM-DD.', type: 'string' },
  to: { description: 'The last date to use, as YYYY-MM-DD.', type: 'string' },
} as const;

export type PriceOptions = ParametersOf<{ properties: typeof PRICE_PROPERTIES }> & {
  /** How messages name an option: as a key of a pipeline, which is the default, or as a flag. */
  readonly spelling?: 'keys' | 'flags';
};

export interface PriceHistory {
  readonly column: string;
  /** As `YYYY-MM-DD`, oldest first, none twice. */
  readonly dates: readonly string[];
  readonly prices: Float64Array;
  /** The line of the file that each price is on. Absent for prices that are compounded from returns. */
  readonly lines?: ArrayLike<number>;
  /** Rows of the table that have no price, or an error value for a date. */
  readonly skippedRows: number;
  /** One line that names the file, the column, the dates and the skipped rows. */
  readonly summary: string;
  readonly warnings: readonly string[];
}

/** Rejects with an `InputError` that names the file, the line and the cause. */
export async function readPrices(file: InputFile, options: PriceOptions = {}): Promise<PriceHistory> {
  return (await import('./read-prices.js')).readPrices(file, options);
}

/** One of a file's price series, with the options that choose it. The only series of a file has no name. */
export interface PriceSeries {
  readonly name?: string;
  readonly options: Pick<PriceOptions, 'column' | 'symbol'>;
}

/** The securities of a long table, or else the columns that have an equal claim to hold prices. At least one. */
export async function listPriceSeries(file: InputFile, options: PriceOptions = {}): Promise<PriceSeries[]> {
  return (await import('./list-series.js')).listPriceSeries(file, options);
}
