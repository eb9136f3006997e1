import { allocatePaths, type Claim } from '@longhedge/core';
import { PathwiseSlopes, planBumps } from './bumps.js';
import { lognormal, problemOf, SPOT, stock } from '../problem.fixture.js';

/** Pays the price on each of its dates. */
const paysPrice = (years: number, frequency: number): Claim => ({
  years,
  frequency,
  evaluate({ grid, count, prices: [price] }, { cashFlows }) {
    for (let at = 0; at < price.length; at++) {
      if (Math.floor(at / count) % (grid.stepsPerYear / frequency) === 0) cashFlows[at] = price[at];
    }
  },
});

test.each([
  ['daily trades share the bumps of a quarterly claim', 2, 4, 252, 8],
  ['only the first date after a trade is bumped', 3, 12, 2, 6],
  ['a daily claim is bumped on some of its dates', 4, 252, 252, 337],
])('%s, and the slope is the sum of the later prices', (_, years, frequency, perYear, bumps) => {
  const problem = problemOf(lognormal(0, 0, 0), paysPrice(years, frequency), [stock], perYear);
  const plan = planBumps(problem);
  expect(plan.dates).toHaveLength(bumps);

  const paths = allocatePaths(problem.market, problem.schedule, 2);
  paths.prices[0].fill(SPOT);
  const pathwise = new PathwiseSlopes(problem, plan, 2, 0.01);
  pathwise.bump(paths, { seed: 0, purpose: 'test', block: 0 }, 0);
  const slopes = new Float32Array(2);
  for (let period = 0; period < problem.schedule.periods; period++) {
    pathwise.read(period, slopes);
    const later = years * frequency - Math.floor((period * frequency) / perYear);
    expect([...slopes]).toEqual([SPOT * later, SPOT * later]);
  }
});
