import { createSchedule, InputError } from '@longhedge/core';
import type { Claim, Instrument, Market, Pricing, Problem, Quadrature, ReducedClaim, Schedule } from '@longhedge/core';
import { StateGrid } from './state-grid.js';

/** A problem as a recursion in x = log(level / price) alone. */
export interface Reduction {
  readonly claim: ReducedClaim;
  /** The trading dates and the claim's own. A market with a quadrature needs no others. */
  readonly schedule: Schedule;
  /** For one step of the schedule. */
  quadrature(): Quadrature;
  /** The value on `date` of 1 paid on the next date. */
  discount(date: number): number;
}

function obstacle({ states = [] }: Market): string {
  return states.length > 0
    ? `this market's returns depend on its state (${states.join(', ')})`
    : 'this market gives no distribution for them (it has no quadrature)';
}

/** The market's pricing measure, or an `InputError` that says that the baseline `method` needs one. */
export function pricingOf(method: string, { market }: Problem): Pricing {
  if (market.pricing) return market.pricing;
  throw new InputError(`${method} needs a pricing measure, and this market has none`, { key: ['market', 'type'] });
}

function reducedOf({ reduced, states = [] }: Claim): ReducedClaim | undefined {
  return states.some(({ name }) => name === reduced?.state) ? reduced : undefined;
}

/** Whether `reduce` accepts the problem under the pricing measure. */
export function hasPricingRecursion({ market, claim }: Problem): boolean {
  return market.pricing?.quadrature !== undefined && reducedOf(claim) !== undefined;
}

export function isUnderlying(instrument: Instrument): boolean {
  const quote = instrument.reduced?.(0);
  if (!quote || instrument.expires(0)) return false;
  return quote.begin === 1 && quote.delta === 1 && [0.5, 2].every((growth) => quote.end(growth) === growth);
}

/** Reduces a problem under one measure, or throws an `InputError` that says why the baseline `method` cannot. */
export function reduce(method: string, problem: Problem, measure: 'real-world' | 'pricing'): Reduction {
  const { market, claim } = problem;
  const dynamics = measure === 'pricing' ? pricingOf(method, problem) : market;
  const instead = market.pricing
    ? 'Use delta, whose regression works here, or train a network'
    : 'Train a network here';
  const quadrature = dynamics.quadrature?.bind(dynamics);
  if (!quadrature) {
    throw new InputError(
      `${method} needs a market whose returns are independent and identically distributed under the ${measure} ` +
        `measure, such as black-scholes or merton, and ${obstacle(market)}. ${instead}, or solve ${method} ` +
        "in such a market and score it in this one through an evaluate step's `market`",
      { key: ['market', 'type'] },
    );
  }
  const reduced = reducedOf(claim);
  if (!reduced) {
    throw new InputError(
      `${method} needs a claim that depends on the past only through one of its levels over the price, ` +
        `and this claim offers no such reduced state. ${instead}`,
      { key: ['claim', 'type'] },
    );
  }
  const schedule = createSchedule(
    claim.years,
    problem.schedule.rebalancesPerYear,
    claim.frequency ? [claim.frequency] : [],
  );
  const today = (date: number): number => market.discount(date / schedule.stepsPerYear);
  return {
    claim: reduced,
    schedule,
    quadrature: () => quadrature(1 / schedule.stepsPerYear),
    discount: (date) => today(date + 1) / today(date),
  };
}

const REACH_IN_DEVIATIONS = 7;
/** Once the level and the price are e^20 apart, the smaller is too small to matter, and rounding starts to swamp it. */
const MOST_REACH = 20;
const LEAST_REACH = 0.01;
const LEAST_CORE_SHARE = 1e-3;

/** A grid that holds wherever the market's drift and noise, and the claim's own events, can take x. */
export function gridFor({ claim, schedule }: Reduction, { logReturns, weights }: Quadrature): StateGrid {
  const mean = logReturns.reduce((sum, value, k) => sum + weights[k] * value, 0);
  const variance = logReturns.reduce((sum, value, k) => sum + weights[k] * (value - mean) ** 2, 0);
  const largestMove = logReturns.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  let travel = 0;
  for (let date = 1, x = claim.initial; date <= schedule.steps; date++) {
    x = claim.advance(x, 0, date, schedule);
    travel = Math.max(travel, Math.abs(x - claim.initial));
  }
  const noise = Math.max(REACH_IN_DEVIATIONS * Math.sqrt(variance * schedule.steps), largestMove);
  const spread = travel + (Math.abs(mean) + variance) * schedule.steps + noise;
  const reach = Math.abs(claim.initial) + Math.min(spread + LEAST_REACH, MOST_REACH);
  return new StateGrid({ reach, core: Math.max(Math.sqrt(variance), LEAST_CORE_SHARE * reach) });
}
