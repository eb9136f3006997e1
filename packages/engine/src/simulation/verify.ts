import type { Block } from '@longhedge/core';
import type { RunSpec } from '../api.js';
import type { Scenario } from './scenario.js';

/** Throws, naming the plug-in, when a simulated scenario holds a value that no hedge could work with. */
export function verifyScenario(scenario: Scenario, spec: RunSpec, market: Block = spec.market): void {
  const demand = (who: string, what: string, arrays: readonly Float64Array[], least = -Infinity): void => {
    for (const values of arrays) {
      const bad = values.find((value) => !(value > least && value < Infinity));
      if (bad !== undefined) throw new Error(`the ${who} gave ${bad} as ${what}; check its parameters`);
    }
  };
  const { paths, claim, quotes, discounts, marketStates } = scenario;
  demand(`market ${market.type}`, 'a price', paths.prices, 0);
  demand(`market ${market.type}`, 'a discount factor', [discounts], 0);
  demand(`market ${market.type}`, 'a state', Object.values(marketStates));
  demand(`claim ${spec.claim.type}`, 'a cash flow', [claim.cashFlows]);
  demand(`claim ${spec.claim.type}`, 'a state', Object.values(claim.states));
  quotes.forEach(({ begin, end, delta }, i) => {
    demand(`instrument ${spec.hedge.instruments[i].type}`, 'a quote', delta ? [begin, end, delta] : [begin, end]);
  });
}
