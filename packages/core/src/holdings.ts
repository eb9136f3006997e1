import { allocatePaths, type Market } from './market.js';
import { createRandom } from './random.js';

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

/** The market's states on date 0, which `Instrument.mark` takes. */
export function statesToday(market: Market): Record<string, number> {
  if (!market.states?.length) return {};
  const paths = allocatePaths(market, { stepsPerYear: market.frequency ?? 1, steps: 1 }, 1);
  (market.pricing ?? market).simulate(paths, createRandom({ seed: 0, purpose: 'today', block: 0 }));
  return Object.fromEntries(Object.entries(paths.states).map(([name, values]) => [name, values[0]]));
}
