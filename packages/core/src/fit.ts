import type { Json } from './policy.js';

/** Equally spaced log-returns, oldest first. */
export interface Returns {
  readonly logReturns: Float64Array;
  readonly stepsPerYear: number;
}

/** A market's maximum-likelihood fit. Each record is keyed by the market's own parameters. */
export interface Fit {
  /** What the returns tell, in the units of the market's schema. */
  readonly parameters: Readonly<Record<string, Json>>;
  /** In the shape of each estimate. `null` stands for one that lies on a bound, and so has none. */
  readonly standardErrors: Readonly<Record<string, Json>>;
  /** What prices cannot tell, such as the rate: a value that makes the block whole, and what the user should put. */
  readonly assumed: Readonly<Record<string, { readonly value: Json; readonly advice: string }>>;
  /** Of the log-returns. */
  readonly logLikelihood: number;
  /** How many numbers were estimated, for the AIC. */
  readonly freeParameters: number;
  /**
   * The correlation of a return with the Brownian shock that drives it: 1 for a lognormal price, and less with jumps or
   * a random volatility. The fit of an economy divides measured correlations by it.
   */
  readonly shockCorrelation?: number;
  readonly warnings?: readonly string[];
}

/** Yield curves through time. */
export interface CurveHistory {
  /** As `YYYY-MM-DD`, oldest first, none twice. They need not be evenly spaced. */
  readonly dates: readonly string[];
  /** In years, rising. */
  readonly tenors: readonly number[];
  /** `zeroRates[date][tenor]`: a decimal, compounded continuously, or NaN where that date does not quote the tenor. */
  readonly zeroRates: readonly Float64Array[];
}
