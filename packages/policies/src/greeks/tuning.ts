import { PATHS_PER_BLOCK as COUNT } from '../regression/sample-plan.js';
import { clamp, columns, TINY, type Reader } from './reader.js';
import { groupByAsset, type Role } from './roles.js';
import type { Scenarios } from './scenarios.js';
import { notionalOf } from './surface.js';
import { Trader, type Frictions } from './trading.js';

const RISK_BLOCKS = 4;

function measureRisks(scenarios: Scenarios, roles: readonly Role[]): Omit<Frictions, 'aversion'> {
  const { problem, observations, quotes } = scenarios;
  const hedged = groupByAsset(problem, roles).flatMap(({ linear, options }) => (linear.length > 0 ? options : []));
  const [variances, rhos] = [roles.map(() => 0), roles.map(() => 0)];
  const returns = new Float64Array(COUNT);
  const share = 1 / (RISK_BLOCKS * COUNT * observations.length);
  for (let block = 0; block < RISK_BLOCKS; block++) {
    scenarios.draw(block);
    for (const { period, prices, instruments } of observations) {
      const { gains } = scenarios.over(period);
      problem.instruments.forEach(({ asset = 0 }, i) => {
        if (hedged.includes(i)) scenarios.writeReturns(asset, period, returns);
        else returns.fill(0);
        for (let path = 0; path < COUNT; path++) {
          const scale = roles[i] === 'other' ? 1 : prices[asset][path] + TINY;
          variances[i] += share * (gains[i][path] / scale - instruments[i].delta[path] * returns[path]) ** 2;
          rhos[i] += share * quotes[i].rho[period * COUNT + path];
        }
      });
    }
  }
  return { variances, rhos };
}

/** The paths on which aversions are tried: fewer as the periods are more. */
const TRIAL = { rows: 60_000, leastBlocks: 8, mostBlocks: 32 };

/** For each aversion, the mean cost of the hedge and the variance of its error, in money at maturity. */
function tryAversions(
  scenarios: Scenarios,
  trader: Trader,
  aversions: readonly number[],
): { cost: number; variance: number }[] {
  const { problem, observations, quotes } = scenarios;
  const { instruments, schedule, market } = problem;
  const blocks = clamp(Math.round(TRIAL.rows / (COUNT * schedule.periods)), TRIAL.leastBlocks, TRIAL.mostBlocks);
  const trials = aversions.map((aversion) => {
    const [held, positions] = [columns(instruments.length, COUNT), columns(instruments.length, COUNT)];
    return { aversion, held, positions, errors: new Float64Array(COUNT), cost: 0, sum: 0, squares: 0 };
  });
  const deflators = new Float64Array(COUNT);
  for (let block = 0; block < blocks; block++) {
    scenarios.draw(block);
    deflators.fill(1);
    for (const observation of observations) {
      const { period } = observation;
      const { discounts, flows, gains } = scenarios.over(period);
      trader.prepare(observation);
      for (const trial of trials) {
        const { held, positions, errors } = trial;
        if (period === 0) errors.set(trader.liability.map((value) => -value));
        trader.trade(observation, held, trial.aversion, positions);
        for (let path = 0; path < COUNT; path++) errors[path] += deflators[path] * flows[path];
        instruments.forEach((instrument, i) => {
          const { cost = 0, notional } = instrument;
          const [{ begin, end }, units, expires] = [quotes[i], positions[i], instrument.expires(period)];
          const closes = !expires && period === schedule.periods - 1;
          for (let path = 0, at = period * COUNT; path < COUNT; path++, at++) {
            let traded = Math.abs((notional ?? begin[at]) * (units[path] - held[i][path]));
            if (closes) traded += discounts[path] * Math.abs((notional ?? end[at]) * units[path]);
            trial.cost += deflators[path] * cost * traded;
            errors[path] += deflators[path] * (cost * traded - units[path] * gains[i][path]);
            held[i][path] = expires || closes ? 0 : units[path];
          }
        });
      }
      for (let path = 0; path < COUNT; path++) deflators[path] *= discounts[path];
    }
    for (const trial of trials) {
      for (const error of trial.errors) [trial.sum, trial.squares] = [trial.sum + error, trial.squares + error * error];
    }
  }
  const [paths, discount] = [blocks * COUNT, market.discount(schedule.periods / schedule.rebalancesPerYear)];
  return trials.map(({ cost, sum, squares }) => ({
    cost: cost / paths / discount,
    variance: (squares / paths - (sum / paths) ** 2) / discount ** 2,
  }));
}

/** Multiples of a given aversion, and otherwise of 1 over the notional. A band's width goes as their cube root. */
const NEAR_GIVEN = [1, 2, 0.5, 4, 0.25];
const PER_NOTIONAL = [1e5, 1e4, 2500, 800, 270, 90, 30, 10, 3];

/**
 * Sets the bands by trying them on risk-neutral paths, where no bet pays. With an `aversion` a, the best has the least
 * mean cost + a × variance / 2. Without one, it has the least mean squared error.
 */
export function tuneFrictions(
  scenarios: Scenarios,
  roles: readonly Role[],
  read: Reader,
  aversion?: number,
): Frictions {
  const { problem } = scenarios;
  const risks = measureRisks(scenarios, roles);
  if (!problem.instruments.some(({ cost }) => cost)) return { ...risks, aversion: 1 };
  const aversions = aversion
    ? NEAR_GIVEN.map((multiple) => multiple * aversion)
    : PER_NOTIONAL.map((multiple) => multiple / notionalOf(problem));
  const scores = tryAversions(scenarios, new Trader(problem, roles, risks, read), aversions).map(
    ({ cost, variance }) => (aversion ? cost + (aversion * variance) / 2 : cost * cost + variance),
  );
  return { ...risks, aversion: aversions[Math.max(scores.indexOf(Math.min(...scores)), 0)] };
}
