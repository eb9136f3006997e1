import type { Observation, Problem, Random, Series } from '@longhedge/core';
import { notFinite } from '../recursion/table.js';
import { PATHS_PER_BLOCK as COUNT } from '../regression/sample-plan.js';
import { columns } from './reader.js';
import { allocateOutcome, type Outcome, type Scenarios } from './scenarios.js';

/** One period of the sample, with a row for each path. */
export interface SamplePeriod {
  readonly observation: Observation;
  readonly outcome: Outcome;
  /** The rows whose prices move by the pricing measure in this period. */
  readonly rows: Int32Array;
}

/** A block jumps about `times` times over the term, and in no more than one period of `leastGap`. */
const JUMPS = { times: 10, leastGap: 6 };
/** The deviation of the log-price with which the widely spread paths start, so that a stressed price is covered. */
const FIRST_SPREAD = 0.25;

const isWide = (block: number): boolean => block % 2 === 1;

function jumps(block: number, period: number, periods: number): boolean {
  if (period === periods - 1) return false;
  if (period === 0) return isWide(block);
  return (period + (block >> 1)) % Math.max(Math.ceil(periods / JUMPS.times), JUMPS.leastGap) === 0;
}

/**
 * The hedge is used on real-world prices, which drift away from risk-neutral ones. So in a few periods, which the
 * regression leaves out, each path jumps to catch up with a trend of its own: up to twice the premium, and in every
 * other block a spread as wide as the market's own.
 */
function spread({ paths, trends, problem: { schedule } }: Scenarios, block: number, random: Random): void {
  const [shares, deviations, factors] = columns(3, COUNT);
  for (let path = 0; path < COUNT; path++) {
    shares[path] = 2 * random.uniform();
    deviations[path] = isWide(block) ? random.normal() : 0;
  }
  trends.forEach(({ premium, volatility }, asset) => {
    const price = paths.prices[asset];
    factors.fill(1);
    for (let period = 0; period < schedule.periods; period++) {
      if (jumps(block, period, schedule.periods)) {
        const years = (period + 1) / schedule.rebalancesPerYear;
        const width = Math.sqrt(FIRST_SPREAD ** 2 + volatility ** 2 * years);
        for (let p = 0; p < COUNT; p++) factors[p] = Math.exp(shares[p] * premium * years + deviations[p] * width);
      }
      for (let date = period * schedule.stride + 1; date <= (period + 1) * schedule.stride; date++) {
        for (let path = 0; path < COUNT; path++) price[date * COUNT + path] *= factors[path];
      }
    }
  });
}

/** Every array that the regression reads, in a fixed order. */
function arraysOf(observation: Observation, { discounts, flows, returns, gains }: Outcome): Float64Array[] {
  const { prices, marketStates, claimStates, instruments } = observation;
  const states = [marketStates, claimStates].flatMap((series) => Object.values(series));
  return [...prices, ...states, ...instruments.map(({ delta }) => delta), discounts, flows, returns, ...gains];
}

/** The numbers that the sample keeps for each path and period. */
export function numbersPerRow({ market, claim, instruments }: Problem): number {
  return (market.assets ?? 1) + (market.states?.length ?? 0) + (claim.states?.length ?? 0) + 2 * instruments.length + 3;
}

/** Simulates the sample, and returns a function that gives one period of it. Its arrays are reused from call to call. */
export function drawSample(scenarios: Scenarios, blocks: number): (period: number) => SamplePeriod {
  const { problem, observations } = scenarios;
  const { periods } = problem.schedule;
  const count = blocks * COUNT;
  const stored = observations.map(() => new Float32Array(numbersPerRow(problem) * count));
  const sources = observations.map((observation) => arraysOf(observation, scenarios.over(0)));
  for (let block = 0; block < blocks; block++) {
    scenarios.draw(block, (random) => spread(scenarios, block, random));
    for (let period = 0; period < periods; period++) {
      scenarios.over(period);
      sources[period].forEach((values, i) => stored[period].set(values, i * count + block * COUNT));
    }
  }

  const [{ prices, marketStates, claimStates, instruments }] = observations;
  const zeros = new Float64Array(count);
  const like = (series: Series): Series =>
    Object.fromEntries(Object.keys(series).map((name) => [name, new Float64Array(count)]));
  const observation = {
    period: 0,
    count,
    prices: columns(prices.length, count),
    marketStates: like(marketStates),
    claimStates: like(claimStates),
    wealth: zeros,
    instruments: instruments.map(() => ({ price: zeros, delta: new Float64Array(count), held: zeros })),
  };
  const outcome = allocateOutcome(problem, count);
  const rows = new Int32Array(count);
  return (period) => {
    const numbers = stored[period];
    for (let at = 0; at < numbers.length; at++) if (!Number.isFinite(numbers[at])) throw notFinite();
    arraysOf(observation, outcome).forEach((values, i) => values.set(numbers.subarray(i * count, (i + 1) * count)));
    let length = 0;
    for (let block = 0; block < blocks; block++) {
      if (jumps(block, period, periods)) continue;
      for (let path = 0; path < COUNT; path++) rows[length++] = block * COUNT + path;
    }
    return { observation: { ...observation, period }, outcome, rows: rows.subarray(0, length) };
  };
}
