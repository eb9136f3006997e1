import { allocateClaimPaths, allocatePaths, createRandom, discountFactors, findAsset } from '@longhedge/core';
import type { ClaimPaths, Observation, Paths, Problem, Quotes, Random, Series } from '@longhedge/core';
import { evaluateClaim } from '../regression/bumps.js';
import { PATHS_PER_BLOCK as COUNT } from '../regression/sample-plan.js';
import { columns, TINY } from './reader.js';

/** Of one asset in the real world, yearly: its expected return over cash, and the deviation of its log-return. */
export interface Trend {
  readonly premium: number;
  readonly volatility: number;
}

/** What one period brings on each path, in money on its first date. */
export interface Outcome {
  /** The value of 1 paid at its end. */
  readonly discounts: Float64Array;
  /** The claim's cash flows, those of its last date included. */
  readonly flows: Float64Array;
  /** The return over cash of the claim's asset, with dividends. */
  readonly returns: Float64Array;
  /** For each instrument, the gain on one unit. */
  readonly gains: readonly Float64Array[];
}

export function allocateOutcome({ instruments }: Problem, count: number): Outcome {
  const [discounts, flows, returns, ...gains] = columns(3 + instruments.length, count);
  return { discounts, flows, returns, gains };
}

const PILOT_BLOCKS = 8;
const LEAST_VOLATILITY = 0.01;

/** Blocks of paths on which no risk earns a premium, with the claim and the instruments on them. */
export class Scenarios {
  readonly paths: Paths;
  readonly trends: readonly Trend[];
  readonly quotes: readonly Required<Quotes>[];
  /** For each period. Their `wealth` and `held` are 0. */
  readonly observations: readonly Observation[];
  private readonly flows: ClaimPaths;
  private readonly deflators: Float64Array;
  private readonly outcome: Outcome;

  constructor(readonly problem: Problem) {
    const { market, claim, schedule, instruments } = problem;
    const paths = (this.paths = allocatePaths(market, schedule, COUNT));
    const factors = discountFactors(market, schedule);
    this.deflators = paths.deflators ?? paths.prices[0].map((_, at) => factors[Math.floor(at / COUNT)]);
    this.flows = allocateClaimPaths(claim, paths, { stride: schedule.stride });
    this.outcome = allocateOutcome(problem, COUNT);
    this.quotes = instruments.map(() => {
      const [begin, end, delta, rho] = columns(4, schedule.periods * COUNT);
      return { begin, end, delta, rho };
    });
    const zeros = new Float64Array(COUNT);
    const row = (values: Float64Array, index: number): Float64Array =>
      values.subarray(index * COUNT, (index + 1) * COUNT);
    this.observations = Array.from({ length: schedule.periods }, (_, period) => {
      const now = (values: Float64Array): Float64Array => row(values, period * schedule.stride);
      const each = (series: Series): Series =>
        Object.fromEntries(Object.entries(series).map(([name, values]) => [name, now(values)]));
      return {
        period,
        count: COUNT,
        prices: paths.prices.map(now),
        marketStates: each(paths.states),
        claimStates: each(this.flows.states),
        wealth: zeros,
        instruments: this.quotes.map(({ begin, delta }) => ({
          price: row(begin, period),
          delta: row(delta, period),
          held: zeros,
        })),
      };
    });
    this.trends = this.measureTrends();
  }

  /** Fills the block. `adjust` may change its prices before the claim and the instruments see them. */
  draw(block: number, adjust?: (random: Random) => void): void {
    const { paths, problem } = this;
    const { market, claim, schedule, instruments } = problem;
    // A market with a fixed set of paths keeps those of `train` apart from the ones that it is scored on.
    const key = { seed: 0, purpose: market.pricing ? 'greeks' : 'train', block };
    (market.pricing ?? market).simulate(paths, createRandom(key));
    for (let asset = 0; !market.pricing && asset < paths.prices.length; asset++) {
      for (let date = 1; date <= schedule.steps; date++) {
        const factor = Math.exp((-this.trends[asset].premium * date) / schedule.stepsPerYear);
        for (let at = date * COUNT; at < (date + 1) * COUNT; at++) paths.prices[asset][at] *= factor;
      }
    }
    adjust?.(createRandom({ ...key, purpose: 'greeks spread' }));
    evaluateClaim(claim, paths, this.flows, key);
    instruments.forEach((instrument, i) => instrument.quote(paths, this.quotes[i]));
  }

  /** The claim's cash flows on the block in hand. */
  get cashFlows(): Float64Array {
    return this.flows.cashFlows;
  }

  /** One period of the block in hand. The arrays are reused. */
  over(period: number): Outcome {
    const { deflators, cashFlows, outcome } = this;
    const { claim, instruments, schedule } = this.problem;
    const { discounts, flows, returns, gains } = outcome;
    const [from, to] = [period * schedule.stride * COUNT, (period + 1) * schedule.stride * COUNT];
    for (let path = 0; path < COUNT; path++) {
      let sum = 0;
      for (let at = from + COUNT + path; at < to + COUNT; at += COUNT) sum += deflators[at] * cashFlows[at];
      flows[path] = sum / deflators[from + path];
      discounts[path] = deflators[to + path] / deflators[from + path];
    }
    this.writeReturns(claim.asset ?? 0, period, returns);
    for (let i = 0; i < gains.length; i++) {
      const [{ begin, end }, { margined }, gain] = [this.quotes[i], instruments[i], gains[i]];
      for (let path = 0, at = period * COUNT; path < COUNT; path++, at++) {
        gain[path] = discounts[path] * end[at] - (margined ? discounts[path] : 1) * begin[at];
      }
    }
    return outcome;
  }

  /** One asset's return over cash in a period, with dividends. */
  writeReturns(asset: number, period: number, into: Float64Array): void {
    const { deflators, paths } = this;
    const { market, schedule } = this.problem;
    const shares = Math.exp(findAsset(market, asset).dividendYield / schedule.rebalancesPerYear);
    const [price, span] = [paths.prices[asset], schedule.stride * COUNT];
    for (let path = 0, at = period * span; path < COUNT; path++, at++) {
      into[path] =
        (shares * deflators[at + span] * (price[at + span] + TINY)) / (deflators[at] * (price[at] + TINY)) - 1;
    }
  }

  private measureTrends(): Trend[] {
    const { market, schedule } = this.problem;
    const { returns } = this.outcome;
    const [means, logs, squares] = columns(3, this.paths.prices.length);
    const share = 1 / (PILOT_BLOCKS * COUNT * schedule.periods);
    for (let block = 0; block < PILOT_BLOCKS; block++) {
      market.simulate(this.paths, createRandom({ seed: 0, purpose: 'train', block }));
      for (let asset = 0; asset < means.length; asset++) {
        for (let period = 0; period < schedule.periods; period++) {
          this.writeReturns(asset, period, returns);
          for (const value of returns) {
            const log = Math.log(1 + Math.max(value, -0.999));
            means[asset] += share * value;
            logs[asset] += share * log;
            squares[asset] += share * log * log;
          }
        }
      }
    }
    return Array.from(means, (mean, asset) => {
      const variance = (squares[asset] - logs[asset] ** 2) * schedule.rebalancesPerYear;
      return {
        premium: market.riskNeutral ? 0 : Math.log1p(mean) * schedule.rebalancesPerYear,
        volatility: Math.sqrt(Math.max(variance, LEAST_VOLATILITY ** 2)),
      };
    });
  }
}
