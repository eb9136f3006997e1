import type { Claim, Market } from '@longhedge/core';
import { altered } from './altered.js';

export const spotsOf = ({ spots, spot }: Market): readonly number[] => spots ?? [spot];
const isShocked = (market: Market, before: Market): boolean =>
  spotsOf(market).some((spot, asset) => spot !== spotsOf(before)[asset]);

/** `market` as it was before its spots jumped away from those of `before`. */
export function beforeShock(market: Market, before: Market): Market {
  return isShocked(market, before) ? altered(market, { spot: before.spot, spots: before.spots }) : market;
}

/** A claim that cannot take a shock is shown the spots at issue on date 0, so that the jump falls in its first step. */
function seeingIssue(claim: Claim, spots: readonly number[]): Claim {
  return altered(claim, {
    reduced: undefined,
    withCap: undefined,
    contracts: undefined,
    withFee: claim.withFee && ((rate: number) => seeingIssue(claim.withFee?.(rate) as Claim, spots)),
    approximation: claim.approximation && seeingIssue(claim.approximation, spots),
    evaluate(paths, into, random) {
      const { prices, count } = paths;
      const today = spots.map((_, asset) => prices[asset].slice(0, count));
      spots.forEach((spot, asset) => prices[asset].fill(spot, 0, count));
      claim.evaluate(paths, into, random);
      today.forEach((row, asset) => prices[asset].set(row));
    },
  });
}

/** A claim that was issued in the market `before`, for the paths of `market`. */
export function afterShock(claim: Claim, market: Market, before: Market): Claim {
  if (!isShocked(market, before)) return claim;
  const factors = spotsOf(market).map((spot, asset) => spot / spotsOf(before)[asset]);
  return claim.afterShock?.(factors) ?? seeingIssue(claim, spotsOf(before));
}
