import { createRandom, type Claim, type ClaimPaths, type Paths, type Problem, type RandomKey } from '@longhedge/core';
import { guard } from '../run/blame.js';
import { altered } from './altered.js';

/** The money in which a network counts, so that its numbers are near 1 for a claim of any size. */
export function unitOf({ claim, market }: Problem): number {
  return claim.notional ?? market.spot;
}

/** The units of an instrument that an output of 1 stands for. */
export function lotOf(problem: Problem): number {
  return unitOf(problem) / problem.market.spot;
}

/** The problem that policies are trained on. */
export function approximated(problem: Problem): Problem {
  const { approximation } = problem.claim;
  return approximation ? { ...problem, claim: approximation } : problem;
}

/** `key` is that of the stream which the paths came from. Paths from a history have none. */
export function evaluateClaim(claim: Claim, paths: Paths, into: ClaimPaths, key?: RandomKey): void {
  into.cashFlows.fill(0);
  if (into.parts) for (const amounts of Object.values(into.parts)) amounts.fill(0);
  const random = key && claim.stochastic ? createRandom({ ...key, purpose: `${key.purpose} claim` }) : undefined;
  guard(claim, () => claim.evaluate(paths, into, random));
}

/** The claim with its cash flows times `weight`. Its states stay as they are. */
export function weighted(claim: Claim, weight = 1): Claim {
  if (weight === 1) return claim;
  const { reduced, approximation } = claim;
  return altered(claim, {
    // Its parts would keep their signs, and no longer add up to its cash flows.
    parts: undefined,
    withFee: undefined,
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
