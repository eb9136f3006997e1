import {
  createRandom,
  findAsset,
  type Asset,
  type Claim,
  type ClaimPaths,
  type Paths,
  type Problem,
  type RandomKey,
} from '@longhedge/core';
import { guard } from '../plugins/attribution.js';

/** The asset that the claim is written on. */
export function claimAsset({ claim, market }: Problem): Asset {
  return findAsset(market, claim.asset);
}

/** The money in which a network counts, so that its numbers are near 1 for a claim of any size. */
export function unitOf(problem: Problem): number {
  return problem.claim.notional ?? claimAsset(problem).spot;
}

/** The units of its asset that the claim is written on. */
export function lotOf(problem: Problem): number {
  return unitOf(problem) / claimAsset(problem).spot;
}

/** For each instrument, the units that a network's output of 1 stands for. */
export function lotsOf(problem: Problem): number[] {
  return problem.instruments.map(
    ({ size, asset }) => unitOf(problem) / (size ?? findAsset(problem.market, asset).spot),
  );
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
