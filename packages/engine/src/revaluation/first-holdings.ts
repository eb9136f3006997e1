import type { Holdings } from '@longhedge/core';
import { follow, type Hedge } from '../network/follow.js';
import { Partition } from '../scenario/partition.js';
import type { RunContext } from '../threads/run-context.js';
import { testRandom } from '../valuation/evaluate-job.js';

/** All paths start alike, so the first of them tells what the policy holds after its first trades. */
export function firstHoldings({ run, runtime }: RunContext, { strategy, capital }: Hedge): Holdings {
  const { problem, spec } = run;
  const found: Holdings[] = [];
  follow(run, strategy, runtime.executors, {
    problem,
    partition: new Partition(1, 1),
    random: (block) => testRandom(spec.seed, block),
    visit: (ledger, rule) =>
      ledger.run(capital, rule, ({ period, wealth, instruments }) => {
        if (period > 0) return;
        const positions = ledger.positions.map(([units], instrument) => ({ instrument, units }));
        const paid = positions.map(({ units }, i) =>
          problem.instruments[i].margined ? 0 : units * instruments[i].price[0],
        );
        found.push({ cash: paid.reduce((cash, each) => cash - each, wealth[0] - ledger.lastCosts[0]), positions });
      }),
  })(0);
  return found[0];
}
