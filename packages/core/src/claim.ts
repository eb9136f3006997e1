import type { Grid } from './grid.js';
import { allocateSeries, type Paths, type Series } from './market.js';
import type { Random } from './random.js';

/** Something that a claim remembers and a policy may see, such as a ratchet. */
export interface ClaimState {
  readonly name: string;
  /**
   * `level`: a positive level of the price, such as a strike, whatever the notional; it is seen as a logarithm against
   * the price. `ratio`: a pure number, seen as is.
   */
  readonly scale: 'level' | 'ratio';
  /** For a `ratio` that encodes money: that money over the claim's notional, which `longhedge hedge` then shows. */
  amount?(value: number): number;
}

/** One kind of cash flow, such as `death-benefits` or `fees`. */
export interface ClaimPart {
  readonly name: string;
  /** Whether the hedger receives it. */
  readonly income?: boolean;
}

/** A claim on a block of paths. Arrays are laid out like the prices: `[date * count + path]`. */
export interface ClaimPaths {
  /** What the hedger pays on each date, in money on that date. Income is negative. */
  readonly cashFlows: Float64Array;
  /** Each state as it stands after the events of a date. */
  readonly states: Series;
  /**
   * The amount of each of the claim's `parts`, income too as a positive number. `cashFlows` are what is paid less what
   * is received. Absent when the caller has no use for them; otherwise all 0 on entry.
   */
  readonly parts?: Series;
  /** When given, states are read only on the dates that are multiples of it, so a claim may skip the others. */
  readonly stride?: number;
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

/** The contracts that a claim consists of, to be valued one by one. */
export interface ClaimContracts {
  readonly count: number;
  describe(index: number): { readonly id: string; readonly product: string };
  /**
   * Takes a block of paths, and the stream of the claim's own risk. Gives the function that adds one contract's cash
   * flows on each path, in money today, to `benefits` and to `fees`. Income is added as a positive number.
   */
  prepare(paths: Paths, random: Random): (index: number, benefits: Float64Array, fees: Float64Array) => void;
  /** The same for the cash flows of the first `years` alone. Attribution needs it for the contracts that have gone. */
  within?(years: number): ClaimContracts['prepare'];
}

/** What the hedger owes. */
export interface Claim {
  /** The term. The last date of the grid is the maturity. */
  readonly years: number;
  /** The dates a year on which it looks at prices, maturity aside. A finer grid must not change its cash flows. */
  readonly frequency?: number;
  /** The index of the asset that it is mostly written on, whose price its `level` states belong to; 0 when left out. */
  readonly asset?: number;
  readonly states?: readonly ClaimState[];
  readonly parts?: readonly ClaimPart[];
  /** The money that the contract is written on, such as today's account value. Its asset's spot when left out. */
  readonly notional?: number;
  /** The day that its file is of, as `YYYY-MM-DD`, and where it says so. A run's market with a `date` must agree. */
  readonly asOf?: { readonly date: string; readonly place: string };
  /** Roughly how many single contracts take as long to evaluate. A baseline sizes its sample by it. 1 when left out. */
  readonly cost?: number;
  /** Whether it has a risk of its own that prices do not show, such as a fund's tracking error. */
  readonly stochastic?: boolean;
  /**
   * Writes the cash flows, which are all 0 on entry, and fills every state. A date must not depend on later ones.
   * A `stochastic` claim gets `random`, except on a price history, where it must leave its own risk out.
   */
  evaluate(paths: Paths, into: ClaimPaths, random?: Random): void;
  readonly reduced?: ReducedClaim;
  /** The same claim with another yearly fee. With it, `price` finds the fair fee. */
  withFee?(rate: number): Claim;
  /**
   * For an index-linked claim: the same with another cap, and with the interest on its account as income. With it,
   * `price` finds the fair cap, at which that is worth 0.
   */
  withCap?(cap: number): Claim;
  /** With it, the step `value` lists each contract. Their cash flows must add up to the claim's. */
  readonly contracts?: ClaimContracts;
  /**
   * The same claim just after each asset's price has jumped to `factors` times its spot, for paths that start from
   * there. Without it, a shocked claim is shown the old spots on date 0, and its states lag until the next date.
   */
  afterShock?(factors: readonly number[]): Claim;
  /**
   * A quicker claim with nearly the same cash flows, and the same term, frequency, notional, states, parts and random
   * draws. Policies are trained on it and prices start from it; all that is reported holds for the claim itself.
   */
  readonly approximation?: Claim;
}

/** Room for a claim on `paths`, and for its parts where they are asked for. */
export function allocateClaimPaths(
  claim: Pick<Claim, 'states' | 'parts'>,
  paths: Paths,
  options: { readonly parts?: boolean; readonly stride?: number } = {},
): ClaimPaths {
  const length = paths.prices[0].length;
  const room = (named: readonly { readonly name: string }[] = []): Series =>
    allocateSeries(
      named.map(({ name }) => name),
      length,
    );
  const parts = options.parts && claim.parts && { parts: room(claim.parts) };
  const { stride } = options;
  return { cashFlows: new Float64Array(length), states: room(claim.states), ...parts, ...(stride && { stride }) };
}
