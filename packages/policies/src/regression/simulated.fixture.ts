import { allocateClaimPaths, allocatePaths, createRandom } from '@longhedge/core';
import type { Claim, Dynamics, Market, Observation, Problem, Rule, Series } from '@longhedge/core';
import { evaluateClaim } from './bumps.js';
import { deltaWith, lognormal, policyOf, put, SPOT } from '../problem.fixture.js';

export const RATE = 0.03;

/** Lognormal prices. Given several volatilities, each path draws one for good, and shows it as a state. */
export function simulated(volatilities: number[], drift = 0.1): Market {
  const market = lognormal(volatilities[0], drift, RATE);
  const under =
    (growth: number): Dynamics['simulate'] =>
    ({ grid, count, prices: [price], states }, random) => {
      const years = 1 / grid.stepsPerYear;
      for (let path = 0; path < count; path++) {
        const volatility = volatilities[Math.floor(random.uniform() * volatilities.length)];
        for (let at = path; at < price.length; at += count) {
          const move = (growth - volatility ** 2 / 2) * years + volatility * Math.sqrt(years) * random.normal();
          price[at] = at < count ? SPOT : price[at - count] * Math.exp(move);
          if (states.volatility) states.volatility[at] = volatility;
        }
      }
    };
  const pricing = market.pricing && { ...market.pricing, simulate: under(RATE) };
  if (volatilities.length === 1) return { ...market, simulate: under(drift), pricing };
  const mixed = { states: ['volatility'], quadrature: undefined };
  return { ...market, ...mixed, simulate: under(drift), pricing: pricing && { ...pricing, quadrature: undefined } };
}

/** `size` puts on a level that starts at the spot. If it `ratchets`, it locks in the price on each anniversary. */
export function guarantee(years: number, { ratchets = false, size = 1 } = {}): Claim {
  const claim = put(SPOT, years);
  const locks = (date: number, { steps, stepsPerYear }: { steps: number; stepsPerYear: number }) =>
    ratchets && date % stepsPerYear === 0 && date < steps;
  return {
    ...claim,
    frequency: ratchets ? 1 : undefined,
    notional: size * SPOT,
    reduced: claim.reduced && {
      ...claim.reduced,
      advance: (x, logReturn, date, grid) => Math.max(x - logReturn, locks(date, grid) ? 0 : -Infinity),
    },
    evaluate({ grid, count, prices: [price] }, { cashFlows, states: { level } }) {
      level.fill(SPOT, 0, count);
      for (let date = 1; date <= grid.steps; date++) {
        const share = locks(date, grid) ? 1 : 0;
        for (let at = date * count; at < (date + 1) * count; at++)
          level[at] = Math.max(level[at - count], share * price[at]);
      }
      for (let at = grid.steps * count; at < price.length; at++)
        cashFlows[at] = size * Math.max(level[at] - price[at], 0);
    },
  };
}

/** The rule of `delta`, by way of JSON. */
export function deltaRule(problem: Problem, parameters?: Parameters<typeof deltaWith>[0]) {
  const policy = policyOf(deltaWith(parameters));
  return policy.rule(JSON.parse(JSON.stringify(policy.solve(problem))), problem);
}

/** A rule that holds `units` of each path, given the years that are left. */
export const byFormula =
  ({ claim, schedule }: Problem, units: (observed: Observation, path: number, left: number) => number): Rule =>
  (observed, [into]) => {
    const left = claim.years - observed.period / schedule.rebalancesPerYear;
    for (let path = 0; path < observed.count; path++) into[path] = units(observed, path, left);
  };

/**
 * Follows two rules on the same real-world paths. Returns the root mean square of the gap between their positions, and
 * the ratio of the standard deviations of their hedging errors.
 */
export function compare({ market, claim, schedule }: Problem, rule: Rule, exact: Rule, count = 2000) {
  const key = { seed: 3, purpose: 'test', block: 0 };
  const paths = allocatePaths(market, schedule, count);
  const flows = allocateClaimPaths(claim, paths);
  market.simulate(paths, createRandom(key));
  evaluateClaim(claim, paths, flows, key);
  const today = (values: Float64Array) =>
    values.map((value, at) => value * market.discount(Math.floor(at / count) / schedule.stepsPerYear));
  const [owed, discounted] = [new Float64Array(count), today(paths.prices[0])];
  today(flows.cashFlows).forEach((value, at) => (owed[at % count] += value));
  const errors = [owed, owed.slice()];
  const units = errors.map(() => new Float64Array(count));
  let squares = 0;
  for (let period = 0; period < schedule.periods; period++) {
    const [from, to] = [period * schedule.stride * count, (period + 1) * schedule.stride * count];
    const row = (values: Float64Array) => values.subarray(from, from + count);
    const rows = (series: Series) => Object.fromEntries(Object.entries(series).map(([name, all]) => [name, row(all)]));
    const prices = paths.prices.map(row);
    const instruments = [{ price: prices[0], delta: new Float64Array(count).fill(1), held: units[0] }];
    const observed = {
      period,
      count,
      prices,
      instruments,
      wealth: owed,
      claimStates: rows(flows.states),
      marketStates: rows(paths.states),
    };
    [rule, exact].forEach((each, i) => {
      each(observed, [units[i]]);
      units[i].forEach((held, path) => (errors[i][path] -= held * (discounted[to + path] - discounted[from + path])));
    });
    squares += units[0].reduce((sum, held, path) => sum + (held - units[1][path]) ** 2, 0);
  }
  const [spread, exactSpread] = errors.map((values) => {
    const mean = values.reduce((a, b) => a + b) / count;
    return Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0));
  });
  return { gap: Math.sqrt(squares / (count * schedule.periods)), ratio: spread / exactSpread };
}
