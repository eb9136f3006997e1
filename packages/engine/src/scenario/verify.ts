import { Attributed, nameOf } from '../plugins/attribution.js';
import type { Scenario } from './scenario.js';

/** Throws, naming the plug-in, when a simulated scenario holds a value that no hedge could work with. */
export function verifyScenario({ problem, paths, claim, quotes, discounts, marketStates }: Scenario): void {
  const demand = (who: object, what: string, arrays: readonly Float64Array[], least = -Infinity): void => {
    for (const values of arrays) {
      const bad = values.find((value) => !(value > least && value < Infinity));
      if (bad !== undefined) throw new Attributed(`${nameOf(who)} gave ${bad} as ${what}`);
    }
  };
  const { stride = 1 } = claim;
  const onTradingDates = (values: Float64Array): Float64Array[] => [
    stride > 1 ? values.filter((_, at) => Math.floor(at / paths.count) % stride === 0) : values,
  ];
  demand(problem.market, 'a price', paths.prices, 0);
  demand(problem.market, 'a discount factor', paths.deflators ? [discounts, paths.deflators] : [discounts], 0);
  demand(problem.market, 'a state', Object.values(marketStates));
  demand(problem.claim, 'a cash flow', [claim.cashFlows]);
  for (const { name, scale } of problem.claim.states ?? []) {
    demand(problem.claim, `its ${name}`, onTradingDates(claim.states[name]), scale === 'level' ? 0 : -Infinity);
  }
  quotes.forEach(({ begin, end, delta }, i) => {
    demand(problem.instruments[i], `a quote in ${nameOf(problem.market)}`, delta ? [begin, end, delta] : [begin, end]);
  });
}

/** Looks for the cause when any of a scenario's `outcomes` is not finite. */
export function verifyOutcomes(scenario: Scenario, outcomes: Float32Array | Float64Array): void {
  let sum = 0;
  for (let p = 0; p < outcomes.length; p++) sum += outcomes[p];
  if (!Number.isFinite(sum)) verifyScenario(scenario);
}
