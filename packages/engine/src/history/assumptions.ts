import type { Market, Problem } from '@longhedge/core';
import { rateTenorOn, type Windows } from './windows.js';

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

/** A start this far from the model's curve is outside what a policy meets in its first months. */
const FAR_RATE = 0.01;

/** Where real curves take a policy away from what it was made for. */
export function curveDoubts({ market, schedule }: Problem, windows: Windows): string[] {
  if (!windows.curve) return [];
  if (!market.curve) {
    return [
      "the market's rates are not random, so the policy and the value of the liability do not see the real curve; " +
        'only cash and prices follow it',
    ];
  }
  const tenor = rateTenorOn(windows, schedule, 0);
  let far = 0;
  for (let window = 0; window < windows.count; window++) {
    const gap = Math.log(windows.curve(window, 0).discount(tenor) / market.discount(tenor)) / tenor;
    if (Math.abs(gap) > FAR_RATE) far++;
  }
  if (far === 0) return [];
  return [
    `${far} of the ${windows.count} windows begin with a ${Number(tenor.toPrecision(3))}-year rate more than a point ` +
      "from the model's. The capital, the policy and the value of the liability were made for the model's curve, and " +
      'may be far off there; run a market for each start',
  ];
}
