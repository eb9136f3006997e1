import type { Market } from '@longhedge/core';
import type { Windows } from './windows.js';

/** What a replay takes from an economy, since the history does not show it. Empty for any other market. */
export function economyAssumptions(
  { assetNames, dividendYields = [] }: Market,
  { curve, dividends }: Pick<Windows, 'curve' | 'dividends'> = {},
): string[] {
  if (!assetNames) return [];
  const yields = dividendYields.flatMap((each, asset) => {
    const whose = assetNames.length > 1 ? ` for ${assetNames[asset]}` : '';
    return each === 0 || dividends?.[asset] ? [] : [`${Number((100 * each).toPrecision(6))}% a year${whose}`];
  });
  const clauses = [
    yields.length > 0 &&
      `the prices are taken to leave out dividends, which are paid at the model's ${yields.join(', ')}`,
    !curve &&
      "interest follows the forwards of the model's curve from the contract's start, and not the rates of the time",
  ].filter(Boolean);
  return clauses.length > 0 ? [clauses.join(', and ')] : [];
}
