import { InputError, type Problem } from '@longhedge/core';
import { PATHS_PER_BLOCK } from '../regression/sample-plan.js';
import { termCount, type Moneyness } from './design.js';
import { Exposures } from './exposures.js';
import { PeriodFit } from './period-fit.js';
import { premiumShare } from './quadratures.js';
import { measureDependence, quantitiesOf } from './quantities.js';
import type { Role } from './roles.js';
import { drawSample, numbersPerRow } from './sample.js';
import type { Scenarios } from './scenarios.js';
import { notionalOf, packSurface, variableNames, type Surface, type Surfaces } from './surface.js';

/** A hedge of more than `fewPeriods` is more exact, and so takes more paths to do it justice. */
const PATHS = { fewest: 2048, usual: 8192, most: 32_768, perCoefficient: 1000, fewPeriods: 10 };
/** The work that the default sample may take, in multiplications or their like. */
const BUDGET = 1e10;
/** 2 GB in all, and a quarter of that by default. */
const MOST_NUMBERS = 5e8;

function pathsFor(problem: Problem, wanted?: number): number {
  const { market, claim, instruments, schedule } = problem;
  const factors = (market.states?.length ?? 0) + Math.max((claim.states?.length ?? 0) - 1, 0);
  const width = (1 + instruments.length) * termCount(factors);
  const perStep =
    40 * ((market.assets ?? 1) + (market.states?.length ?? 0)) + 15 * ((claim.approximation ?? claim).cost ?? 1);
  const work = schedule.periods * (500 + 100 * width + 3 * width ** 2) + schedule.steps * perStep;
  const affordable = Math.min(BUDGET / work, MOST_NUMBERS / (4 * schedule.periods * numbersPerRow(problem)));
  const more = Math.sqrt(Math.max(schedule.periods / PATHS.fewPeriods, 1));
  const needed = Math.min(more * Math.max(PATHS.perCoefficient * width, PATHS.usual), PATHS.most);
  return wanted ?? Math.max(Math.min(needed, affordable), PATHS.fewest);
}

/** Throws an `InputError` when the sample would not fit in memory. */
export function checkSample(problem: Problem, wanted?: number): void {
  const { periods } = problem.schedule;
  const [paths, most] = [pathsFor(problem, wanted), Math.floor(MOST_NUMBERS / (periods * numbersPerRow(problem)))];
  if (paths <= most) return;
  throw new InputError(
    `greeks cannot keep ${Math.round(paths)} paths of ${periods} trading dates in memory; ` +
      `set its paths to at most ${most}, or rebalance less often`,
    { key: ['policy', 'paths'] },
  );
}

/** The moneyness is chosen afresh on the last dates, and about this many times over the term. */
const CHOICES = 6;

/**
 * Hedged Monte Carlo (Potters, Bouchaud and Sestovic, 2001). From the last period to the first, it regresses the cash
 * flows and the next date's value on functions of the state, and on the instruments' gains times such functions. The
 * only noise is what one period's hedge leaves, so a few thousand paths are enough.
 */
export function solveByRegression(scenarios: Scenarios, roles: readonly Role[], wanted?: number): Surfaces {
  const { problem, trends } = scenarios;
  const { periods, rebalancesPerYear } = problem.schedule;
  const dependence = measureDependence(scenarios);
  const blocks = Math.ceil(pathsFor(problem, wanted) / PATHS_PER_BLOCK);
  const sample = drawSample(scenarios, blocks);
  const { premium, volatility } = trends[problem.claim.asset ?? 0];
  const deviation = volatility / Math.sqrt(rebalancesPerYear);
  const drift = premium * premiumShare(premium / volatility, problem.claim.years);
  const fit = new PeriodFit(
    quantitiesOf(problem, dependence),
    new Exposures(problem, roles),
    { deviation, sharpeRatio: drift / rebalancesPerYear / deviation },
    roles.length,
    blocks * PATHS_PER_BLOCK,
  );
  const notional = notionalOf(problem);
  const surfaces: Surface[] = [];
  let moneyness: Moneyness | undefined;
  for (let period = periods - 1, done = 0; period >= 0; period--, done++) {
    const current = sample(period);
    const { flows, discounts } = current.outcome;
    const [later] = fit.fitted;
    for (let row = 0; row < flows.length; row++) fit.owed[row] = flows[row] / notional + discounts[row] * later[row];
    fit.load(current);
    if (!moneyness || done === 2 || done % Math.max(Math.ceil(periods / CHOICES), 4) === 0) {
      moneyness = fit.chooseMoneyness(moneyness);
    }
    if (done === 0) {
      fit.fit(moneyness);
      fit.keepResiduals();
    }
    const surface = fit.fit(moneyness);
    fit.keepResiduals();
    surfaces[period] = period === 0 && periods > 1 ? fit.widen(surface, surfaces[1]) : surface;
    fit.read(surface);
  }
  return { ...dependence, variables: variableNames(problem), periods: surfaces.map(packSurface) };
}
