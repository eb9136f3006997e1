import type { Claim, Problem } from '@longhedge/core';
import type { Catalogue, RunSpec } from '@longhedge/engine';

/**
 * Whether the claim is written in money of its own, and not on one unit of the index. A notional that equals the spot
 * may be either, so the claim is created again under another spot, to see whether the notional follows.
 */
export function hasOwnAmount({ claim, market }: Problem, spec: RunSpec, catalogue: Catalogue): boolean {
  if (claim.notional !== market.spot) return claim.notional !== undefined;
  const { type, $data, ...parameters } = spec.claim;
  const moved = Object.create(market, { spot: { value: market.spot * (1 + 1e-9) } }) as Problem['market'];
  const context = { market: moved, data: spec.data?.[$data as string] };
  try {
    return (catalogue.find('claim', type)?.create(parameters as never, context) as Claim).notional === claim.notional;
  } catch {
    // Terms that hold at one spot alone are tied to it.
    return false;
  }
}
