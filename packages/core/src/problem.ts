import type { Claim } from './claim.js';
import type { Schedule } from './grid.js';
import type { Instrument } from './instrument.js';
import type { Market } from './market.js';

/** Everything about a hedge that does not depend on the policy. */
export interface Problem {
  readonly market: Market;
  readonly claim: Claim;
  readonly instruments: readonly Instrument[];
  readonly schedule: Schedule;
}
