import type { CurveHistory, InputFile, ParametersOf } from '@longhedge/core';
import { TABLE_PROPERTIES } from '../table/properties.js';

/** The keys that say how to read a file of yield curves. */
export const CURVE_PROPERTIES = {
  date: {
    description: 'The date of the curve, as YYYY-MM-DD; by default that of the latest whole one.',
    type: 'string',
  },
  column: {
    description: 'The curve to read, in a file with several: its name, or the number of its column from 1.',
    type: ['string', 'integer'],
  },
  kind: {
    description:
      'What the numbers are, where the file does not show it. A forward rate holds from the tenor before to its own.',
    enum: ['par', 'zero', 'forward', 'instantaneous-forward', 'discount-factor'],
  },
  unit: {
    description: 'How a rate of 5% is written, where the file does not show it: 5, 0.05 or 500.',
    enum: ['percent', 'decimal', 'basis-points'],
  },
  compounding: {
    description: 'How the rates compound, where the file does not show it. For par yields, how often coupons are paid.',
    enum: ['continuous', 'annual', 'semiannual', 'quarterly', 'monthly', 'simple'],
  },
  tenorUnit: {
    description: 'The unit of tenors that are plain numbers. In a list of rates without tenors, the length of a row.',
    enum: ['years', 'quarters', 'months', 'days'],
  },
  sheet: TABLE_PROPERTIES.sheet,
  dateOrder: {
    description: 'How to read a date such as 01/02/03, where the file does not show it.',
    enum: ['day-first', 'month-first', 'year-first'],
  },
} as const;

export type CurveOptions = ParametersOf<{ properties: typeof CURVE_PROPERTIES }> & {
  /** How messages name an option: as a key of a pipeline, which is the default, or as a flag. */
  readonly spelling?: 'keys' | 'flags';
  /** Goes before the name of each flag in messages: with `curve`, `--unit` is `--curve-unit`. */
  readonly flagPrefix?: string;
};

export type CurveHistoryOptions = Omit<CurveOptions, 'date'> & {
  /** The first and the last date to use, as `YYYY-MM-DD`. */
  readonly from?: string;
  readonly to?: string;
};

interface Described {
  /** One line that names the file and the dates, and says what the rates were taken to be. */
  readonly summary: string;
  readonly warnings: readonly string[];
}

export interface Curve extends Described {
  /** In years, rising and above 0. Forward rates are flat between them. */
  readonly tenors: readonly number[];
  /** One for each tenor, as decimals, compounded continuously. */
  readonly zeroRates: readonly number[];
  /** As `YYYY-MM-DD`, if the file has dates. */
  readonly date?: string;
}

/** Reads one curve. Rejects with an `InputError` that names the file, the line and the cause. */
export async function readCurve(file: InputFile, options: CurveOptions = {}): Promise<Curve> {
  return (await import('./read-curve.js')).readCurve(file, options);
}

/** Reads the curve of every date, as zero rates at the file's own tenors. `latest` is the last whole one. */
export async function readCurveHistory(
  file: InputFile,
  options: CurveHistoryOptions = {},
): Promise<CurveHistory & Described & { readonly latest: Curve }> {
  return (await import('./read-curve.js')).readCurveHistory(file, options);
}
