import { InputError } from './input-error.js';
import type { Market } from './market.js';

/** The parameter by which a claim or an instrument names its asset. */
export const ASSET_PROPERTY = {
  type: 'string',
  description: "The name of one of an economy's assets. The first when left out.",
  minLength: 1,
} as const;

export interface Asset {
  /** Its place among the paths' prices. */
  readonly index: number;
  readonly spot: number;
  /** Yearly, paid continuously. One share with its dividends reinvested becomes e^(yield × years) shares. */
  readonly dividendYield: number;
}

/** The asset of a name or an index, or else the first. Throws an `InputError` at `key` when there is no such name. */
export function findAsset(market: Market, asset: string | number = 0, key: InputError['key'] = ['asset']): Asset {
  const { assetNames, spots, dividendYields } = market;
  const index = typeof asset === 'number' ? asset : (assetNames?.indexOf(asset) ?? -1);
  if (index >= 0) return { index, spot: spots?.[index] ?? market.spot, dividendYield: dividendYields?.[index] ?? 0 };
  const choice = assetNames
    ? `choose from ${assetNames.join(', ')}`
    : 'only a market of the type economy names its assets';
  throw new InputError(`the market has no asset "${asset}"; ${choice}`, { key });
}
