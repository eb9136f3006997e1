import type { DatedSeries, InputFile, ParametersOf } from '@longhedge/core';
import { PRICE_PROPERTIES, type PriceOptions } from '../prices/index.js';

export { curveOn, lineUp, STALE_DAYS, valueOn, type DatedCurve, type LinedUp } from './line-up.js';

const { dateColumn, symbol, sheet, dateOrder, decimal } = PRICE_PROPERTIES;
const LAYOUT_PROPERTIES = { dateColumn, symbol, sheet, dateOrder, decimal } as const;

/** The keys that say how to read a history of 30-day implied volatility. */
export const VOLATILITY_PROPERTIES = {
  column: {
    description: 'The column of volatilities, by name or by number from 1; by default the close.',
    type: ['string', 'integer'],
  },
  unit: {
    description: 'How a volatility of 20% is written, where the numbers do not show it: 20 or 0.2.',
    enum: ['percent', 'decimal'],
  },
  ...LAYOUT_PROPERTIES,
} as const;

/** The keys that say how to read a history of dividends. */
export const DIVIDEND_PROPERTIES = {
  column: {
    description: 'The column of dividends, by name or by number from 1; by default the one that is named for them.',
    type: ['string', 'integer'],
  },
  unit: {
    description:
      "How a year's dividends are written: as a yield of 2 or 0.02, or in the points of the index. Needed unless the " +
      'cells have percent signs.',
    enum: ['percent', 'decimal', 'points'],
  },
  ...LAYOUT_PROPERTIES,
} as const;

type Spelled = Pick<PriceOptions, 'spelling'>;
export type VolatilityOptions = ParametersOf<{ properties: typeof VOLATILITY_PROPERTIES }> & Spelled;
export type DividendOptions = ParametersOf<{ properties: typeof DIVIDEND_PROPERTIES }> & Spelled;

export interface ReadSeries extends DatedSeries {
  /** The line of the file that each value is on. */
  readonly lines?: ArrayLike<number>;
  /** One line that names the file, the column and the dates. */
  readonly summary: string;
  readonly warnings: readonly string[];
}

/** Reads 30-day implied volatilities, as decimals. Rejects with an `InputError` that names the file, the line and the cause. */
export async function readVolatilities(file: InputFile, options: VolatilityOptions = {}): Promise<ReadSeries> {
  return (await import('./read-volatilities.js')).readVolatilities(file, options);
}

/** Reads yearly dividend yields, as decimals. Dividends in points are divided by the last of `prices` by their date. */
export async function readDividends(
  file: InputFile,
  prices: Pick<DatedSeries, 'dates' | 'values'>,
  options: DividendOptions = {},
): Promise<ReadSeries> {
  return (await import('./read-dividends.js')).readDividends(file, prices, options);
}

/** How to read one asset's prices. */
export type AssetPriceOptions = PriceOptions & { readonly name: string; readonly file: InputFile };

/**
 * Reads the prices of each asset, from one file or several. Assets that share a file and name no column or symbol take
 * the one with their own name.
 */
export async function readAssetPrices(assets: readonly AssetPriceOptions[]): Promise<ReadSeries[]> {
  return (await import('./read-asset-prices.js')).readAssetPrices(assets);
}
