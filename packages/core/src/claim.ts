import type { Grid } from './grid.js';
import { allocateSeries, type Paths, type Series } from './market.js';

/** Something that a claim remembers and a policy may see, such as a ratchet. */
export interface ClaimState {
  readonly name: string;
  /** `level`: a positive amount of money, seen as a logarithm against the price. `ratio`: a pure number, seen as is. */
  readonly scale: 'level' | 'ratio';
}

/** A claim on a block of paths. Arrays are laid out like the prices: `[date * count + path]`. */
export interface ClaimPaths {
  /** What the hedger pays on each date, in money on that date. Income is negative. */
  readonly cashFlows: Float64Array;
  /** Each state as it stands after the events of a date. */
  readonly states: Series;
}

/**
 * A claim that is proportional to the price once x = log(level / price) is given. With it, and a market's quadrature,
 * the classical hedges are backward recursions in x alone.
 */
export interface ReducedClaim {
  /** The `level` state in x. */
  readonly state: string;
  /** x on date 0. */
  readonly initial: number;
  /** x after the events of `date`, from x on the date before and the log-return between the two. */
  advance(x: number, logReturn: number, date: number, grid: Grid): number;
  /** What is paid on `date`, as a share of that date's price, given that date's x. */
  cashFlow(x: number, date: number, grid: Grid): number;
}

/** What the hedger owes. */
export interface Claim {
  /** The term. The last date of the grid is the maturity. */
  readonly years: number;
  /** The dates a year on which it looks at prices, maturity aside. A finer grid must not change its cash flows. */
  readonly frequency?: number;
  readonly states?: readonly ClaimState[];
  /** Writes the cash flows, which are all 0 on entry, and fills every state. A date must not depend on later ones. */
  evaluate(paths: Paths, into: ClaimPaths): void;
  readonly reduced?: ReducedClaim;
}

/** Room for a claim on `paths`. */
export function allocateClaimPaths(claim: Pick<Claim, 'states'>, paths: Paths): ClaimPaths {
  const length = paths.prices[0].length;
  const names = (claim.states ?? []).map(({ name }) => name);
  return { cashFlows: new Float64Array(length), states: allocateSeries(names, length) };
}
