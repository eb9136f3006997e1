/** What tells one contract of an instrument from another. A term that is left out is that of a contract opened today. */
export interface ContractTerms {
  /** An option's strike, or a swap's fixed rate. */
  readonly strike?: number;
  /** Years from today to its expiry or maturity. */
  readonly years?: number;
}

/** A position in one contract. */
export interface Holding extends ContractTerms {
  /** Its instrument's place in `hedge.instruments`. */
  readonly instrument: number;
  /** In the instrument's own units, which is the number of contracts times the multiplier. Negative when short. */
  readonly units: number;
}

/** What a desk holds today. The cash includes the margin of futures, which are settled up to today. */
export interface Holdings {
  readonly cash: number;
  readonly positions: readonly Holding[];
}
