import type { Market } from '@longhedge/core';

/** What a replay takes from an economy, since a price history does not show it. Empty for any other market. */
export function economyAssumptions({ assetNames, dividendYields: [dividendYield] = [0] }: Market): string[] {
  if (!assetNames) return [];
  const percent = Number((100 * dividendYield).toPrecision(6));
  const dividends = `the prices are taken to leave out dividends, which are paid at the model's ${percent}% a year, and `;
  return [
    `${dividendYield === 0 ? '' : dividends}interest follows the forwards of the model's curve from the contract's ` +
      'start, and not the rates of the time',
  ];
}
