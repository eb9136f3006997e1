import type { Claim, Market } from '@longhedge/core';
import { altered } from './altered.js';

/** `market` as it was before its spot jumped away from that of `before`. */
export function beforeShock(market: Market, before: Market): Market {
  return market.spot === before.spot ? market : altered(market, { spot: before.spot });
}

/** A claim that cannot take a shock is shown the spot at issue on date 0, so that the jump falls in its first step. */
function seeingIssue(claim: Claim, spot: number): Claim {
  return altered(claim, {
    reduced: undefined,
    withFee: claim.withFee && ((rate: number) => seeingIssue(claim.withFee?.(rate) as Claim, spot)),
    approximation: claim.approximation && seeingIssue(claim.approximation, spot),
    evaluate(paths, into, random) {
      const today = paths.prices[0].slice(0, paths.count);
      paths.prices[0].fill(spot, 0, paths.count);
      claim.evaluate(paths, into, random);
      paths.prices[0].set(today);
    },
  });
}

/** A claim that was issued in the market `before`, for the paths of `market`. */
export function afterShock(claim: Claim, market: Market, before: Market): Claim {
  if (market.spot === before.spot) return claim;
  return claim.afterShock?.([market.spot / before.spot]) ?? seeingIssue(claim, before.spot);
}
