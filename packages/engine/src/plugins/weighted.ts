import type { Claim } from '@longhedge/core';
import { altered } from './altered.js';

/** The claim with its cash flows times `weight`. Its states stay as they are. */
export function weighted(claim: Claim, weight = 1): Claim {
  if (weight === 1) return claim;
  const { reduced, approximation } = claim;
  return altered(claim, {
    // Its parts would keep their signs, and no longer add up to its cash flows.
    parts: undefined,
    withFee: undefined,
    withCap: undefined,
    contracts: undefined,
    afterShock: undefined,
    evaluate(paths, into, random) {
      claim.evaluate(paths, into, random);
      for (let i = 0; i < into.cashFlows.length; i++) into.cashFlows[i] *= weight;
    },
    reduced: reduced && {
      state: reduced.state,
      initial: reduced.initial,
      advance: (...step) => reduced.advance(...step),
      cashFlow: (...state) => weight * reduced.cashFlow(...state),
    },
    approximation: approximation && weighted(approximation, weight),
  });
}
