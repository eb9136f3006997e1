import type { Holdings } from './holdings.js';
import type { Stress } from './step.js';

/** Numbers by the name of an asset. A market that names none has the one asset `underlying`. */
export type ByAsset = Readonly<Record<string, number>>;

/** A value in money today, and its slopes. A claim's is positive when the hedger owes it, and a hedge's when it is held. */
export interface Greeks {
  readonly value: number;
  /** For +1% of an index. Accounts move with it. */
  readonly delta: ByAsset;
  /** The second difference for ±1% of an index: a move of x% changes the value by delta × x + gamma × x² / 2. */
  readonly gamma: ByAsset;
  /** For +1 point of volatility. An asset whose model names no volatility is left out. */
  readonly vega: ByAsset;
  /** For +1 basis point of all zero rates. */
  readonly rho: number;
  /** The parts of `rho` by key tenor, in years. They add up to it. */
  readonly keyRho: Readonly<Record<string, number>>;
  /** For one calendar day on which prices and zero rates stay, with that day's cash flows included. */
  readonly theta: number;
}

export interface GreeksEstimate extends Greeks {
  readonly standardErrors: Greeks;
}

/** How many paths a revaluation takes. Both are rounded up to whole blocks, and left out they suit the claim's `cost`. */
export interface Sampling {
  /** For the claim, or for its approximation where it has one. */
  readonly paths?: number;
  /** For each contract of a book, at most 4,096. With 0, the approximation stands for the book, which is quicker. */
  readonly contractPaths?: number;
}

export interface GreeksRequest extends Sampling {
  /** In years, rising. Left out: the usual ones, up to the claim's term. */
  readonly keyTenors?: readonly number[];
  /** Whether to split the Greeks of a book by product and by contract. */
  readonly byContract?: boolean;
}

export interface LiabilityGreeks extends GreeksEstimate, Required<Sampling> {
  /** With `byContract`, for a claim of several contracts. Each list adds up to the whole. */
  readonly products?: readonly (GreeksEstimate & { readonly product: string; readonly contracts: number })[];
  contract?(index: number): GreeksEstimate;
}

/** A move of all indices by a share of their prices, of all zero rates, and of all volatilities, as decimals. */
export interface MarketMove {
  readonly indices: number;
  readonly rates: number;
  readonly volatility: number;
}

export interface ShocksRequest extends Sampling {
  readonly moves: readonly MarketMove[];
  readonly holdings?: Holdings;
}

/** The changes in value that a move makes. `net` is the hedge's less the liability's, so a positive one is a gain. */
export interface ShockOutcome extends MarketMove {
  readonly liability: number;
  readonly standardError: number;
  readonly hedge?: number;
  readonly net?: number;
}

export interface AttributionRequest extends Sampling, Pick<GreeksRequest, 'keyTenors'> {
  /** Whole blocks that describe the earlier day. Without a claim, today's is moved back with the indices alone. */
  readonly earlier: Stress;
  /** Calendar days since then. */
  readonly days: number;
  /** What was held then, and what is held today where that is known. */
  readonly holdings?: { readonly earlier: Holdings; readonly today?: Holdings };
}

/** One cause's share in a change of value, by full revaluation. `estimate` is what the earlier day's Greeks give for it. */
export interface AttributionPart {
  readonly cause: 'time' | 'index' | 'rates' | 'volatility' | 'cash-flows' | 'went' | 'came' | 'trades' | 'unexplained';
  /** For `index`. */
  readonly asset?: string;
  /** For `went` and `came`: their number. */
  readonly contracts?: number;
  readonly change: number;
  readonly standardError?: number;
  readonly estimate?: number;
}

/** The changes of the parts add up to `change`, which is `today` less `earlier`. */
export interface Attribution {
  readonly earlier: number;
  readonly today: number;
  readonly change: number;
  readonly standardError?: number;
  readonly parts: readonly AttributionPart[];
}

export interface AttributionOutcome extends Required<Sampling> {
  readonly liability: Attribution;
  readonly hedge?: Attribution;
}

/** Values the claim and a hedge in shocked markets, on common random numbers. The market needs a pricing measure. */
export interface Revaluation {
  greeks(request?: GreeksRequest): Promise<LiabilityGreeks>;
  /** The same Greeks of holdings, from their instruments' `mark`. The value includes the cash. */
  holdingsGreeks(holdings: Holdings, request?: Pick<GreeksRequest, 'keyTenors'>): Greeks;
  shocks(request: ShocksRequest): Promise<readonly ShockOutcome[]>;
  attribute(request: AttributionRequest): Promise<AttributionOutcome>;
  /** What the run's policy holds after its first trades. Undefined without instruments, or for an untrained network. */
  firstHoldings(): Promise<Holdings | undefined>;
}

export interface GreeksResult extends Omit<LiabilityGreeks, 'contract'> {
  /** `from` is the holdings file, and absent for the policy's first positions. */
  readonly hedge?: Greeks & { readonly from?: string };
  readonly shocks: readonly ShockOutcome[];
  readonly files?: { readonly contracts: string };
}

export interface AttributionResult extends AttributionOutcome {
  readonly days: number;
  /** Where the markets know their dates. */
  readonly from?: string;
  readonly to?: string;
}
