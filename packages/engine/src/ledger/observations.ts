import type { Observation, Series } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import type { Scenario } from '../scenario/scenario.js';

const cut = (values: Float64Array, from: number): Float64Array => values.subarray(from, from + BLOCK);

function cutSeries(series: Series, from: number): Series {
  return Object.fromEntries(Object.entries(series).map(([name, values]) => [name, cut(values, from)]));
}

/** What a hedger sees on each trading date, as views into a scenario that quotes deltas, and into `held`. */
export function observationsOf(scenario: Scenario, held: readonly Float64Array[]): Observation[] {
  const wealth = new Float64Array(BLOCK);
  return Array.from({ length: scenario.problem.schedule.periods }, (_, period) => ({
    period,
    count: BLOCK,
    prices: scenario.paths.prices.map((prices) => cut(prices, scenario.offset(period))),
    marketStates: cutSeries(scenario.marketStates, scenario.offset(period)),
    claimStates: cutSeries(scenario.claim.states, scenario.offset(period)),
    wealth,
    instruments: scenario.quotes.map(({ begin, delta }, i) => ({
      price: cut(begin, period * BLOCK),
      delta: cut(delta as Float64Array, period * BLOCK),
      held: held[i],
    })),
  }));
}
