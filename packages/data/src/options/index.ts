import type { InputFile, ParametersOf } from '@longhedge/core';
import { TABLE_PROPERTIES } from '../table/properties.js';

/** The keys that say how to read a file of options. Each is also a flag: `dividendYield` is `--dividend-yield`. */
export const OPTION_PROPERTIES = {
  spot: { description: "The underlying's price when the options were quoted.", type: 'number', exclusiveMinimum: 0 },
  rate: {
    description: 'The risk-free rate, a yearly decimal, continuously compounded: 0.03 is 3%.',
    type: 'number',
    minimum: -0.1,
    maximum: 0.6,
  },
  dividendYield: {
    description: "The underlying's dividend yield, a yearly decimal, continuously compounded.",
    type: 'number',
    minimum: -0.1,
    maximum: 0.3,
  },
  date: { description: 'The date of the quotes, as YYYY-MM-DD.', type: 'string' },
  quotes: {
    description: 'What to read; by default bids and asks, then implied volatilities, then single prices.',
    enum: ['bid-ask', 'volatility', 'price'],
  },
  right: { description: 'What the options are, where the file does not say.', enum: ['call', 'put'] },
  strikes: {
    description: 'Whether strikes are money, or shares of the spot or of the forward, such as 0.9 or 90.',
    enum: ['money', 'of-spot', 'of-forward'],
  },
  expiries: { description: 'Which way the expiries of a grid run.', enum: ['across', 'down'] },
  timeUnit: { description: 'The unit of times to expiry that are plain numbers.', enum: ['days', 'months', 'years'] },
  volatilityUnit: { description: 'How a volatility of 20% is written: 0.2 or 20.', enum: ['decimal', 'points'] },
  dateOrder: {
    description: 'How to read a date such as 01/02/03, where the file does not show it.',
    enum: ['day-first', 'month-first', 'year-first'],
  },
  ...TABLE_PROPERTIES,
} as const;

export type OptionFileOptions = ParametersOf<{ properties: typeof OPTION_PROPERTIES }> & {
  /** How messages name an option: as a key of a pipeline, which is the default, or as a flag. */
  readonly spelling?: 'keys' | 'flags';
};

/** A European option's `strike` in money, with its implied `volatility` as a yearly decimal or its mid `price` today. */
export type QuotedOption =
  | { readonly strike: number; readonly volatility: number }
  | { readonly strike: number; readonly right: 'call' | 'put'; readonly price: number };

export interface OptionExpiry {
  /** The date as `YYYY-MM-DD` or, where the file has none, a time such as `3 months`. */
  readonly expiry: string;
  /** Days over 365. */
  readonly years: number;
  /** Today's value of 1 paid at expiry. */
  readonly discount: number;
  /** In money at expiry. */
  readonly forward: number;
  /** At least one, by rising strike, and one for each strike. Every price has an implied volatility. */
  readonly quotes: readonly QuotedOption[];
}

export interface OptionSurface {
  /** 100 when strikes are shares of a spot that is not given. */
  readonly spot: number;
  /** The date of the quotes as `YYYY-MM-DD`, if it is known. */
  readonly date?: string;
  /** At least one, nearest first. */
  readonly expiries: readonly OptionExpiry[];
  /** What the file holds, dropped quotes included. A row with a call and a put is two quotes. */
  readonly found: { readonly rows: number; readonly quotes: number; readonly expiries: number };
  /** How many quotes were left out, by a description of the cause. */
  readonly dropped: Readonly<Record<string, number>>;
  /** One line that names the file, and says how it was read. */
  readonly summary: string;
  readonly warnings: readonly string[];
}

/** Reads an option chain or a grid of implied volatilities. Rejects with an `InputError` that names the cause. */
export async function readOptions(file: InputFile, options: OptionFileOptions = {}): Promise<OptionSurface> {
  return (await import('./read-options.js')).readOptions(file, options);
}
