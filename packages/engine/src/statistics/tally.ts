import type { Asset, EvaluateCharts, Observation, Problem } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import type { Ledger } from '../ledger/ledger.js';
import { claimAsset } from '../scenario/claims.js';
import type { Scenario } from '../scenario/scenario.js';
import { sharedDoubles, sumShares } from '../scenario/shared-arrays.js';

const BINS = 24;

/** Equal bins of the logarithm of moneyness, on one trading date. */
interface Bins {
  readonly period: number;
  /** The claim's state that the price is divided by; without one, the spot. */
  readonly level?: string;
  readonly from: number;
  readonly width: number;
}

/** What an evaluation gathers, in shared memory. */
export interface Tallies {
  readonly errors: Float64Array;
  readonly bins: Bins;
  /** For each task, the sums of `layout`. */
  readonly sums: Float64Array;
  /** For the first paths, `[path][period]` of: the price, the wealth, and each instrument's price and units. */
  readonly trades: Float64Array;
}

/** Figures that are the mean of one number for each path. */
const MEANS = ['exposure', 'costs', 'turnover', 'atLimit'] as const;
type PathMeans<T> = Readonly<Record<(typeof MEANS)[number], T>>;

/**
 * A task's sums are: the exposure in each period; the sum and the sum of squares for each of `MEANS`; and for each bin
 * its paths, moneyness, exposure and each instrument's units.
 */
function layout({ schedule, instruments }: Problem): Record<'means' | 'bins' | 'binSize' | 'size', number> {
  const binSize = 3 + instruments.length;
  const bins = schedule.periods + 2 * MEANS.length;
  return { means: schedule.periods, bins, binSize, size: bins + BINS * binSize };
}

export function tradeSize({ instruments }: Problem): number {
  return 2 + 2 * instruments.length;
}

/** Bins that span the moneyness of a simulated block half-way through the term, with a margin. The outer two are open. */
function binsOf(scenario: Scenario): Bins {
  const { claim, schedule } = scenario.problem;
  const { index, spot } = claimAsset(scenario.problem);
  const period = Math.floor(schedule.periods / 2);
  const level = claim.states?.find(({ scale }) => scale === 'level')?.name;
  const from = scenario.offset(period);
  const logs = Array.from(scenario.paths.prices[index].subarray(from, from + BLOCK), (price, p) =>
    Math.log(price / (level ? scenario.claim.states[level][from + p] : spot)),
  );
  const [least, most] = [Math.min(...logs), Math.max(...logs)];
  const span = most - least || 1;
  return { period, level, from: least - 0.25 * span, width: (1.5 * span) / BINS };
}

export function allocateTallies(scenario: Scenario, paths: number, tasks: number, tradedPaths: number): Tallies {
  const { problem } = scenario;
  return {
    errors: sharedDoubles(paths),
    bins: binsOf(scenario),
    sums: sharedDoubles(tasks * layout(problem).size),
    trades: sharedDoubles(tradedPaths * problem.schedule.periods * tradeSize(problem)),
  };
}

/** One thread's part in an evaluation. */
export class Tally {
  private readonly at: ReturnType<typeof layout>;
  private readonly sums: Float64Array;
  private readonly exposure = new Float64Array(BLOCK);
  private readonly pathExposure = new Float64Array(BLOCK);
  private readonly asset: Asset;
  private first = 0;
  private count = 0;

  constructor(
    private readonly tallies: Tallies,
    private readonly problem: Problem,
  ) {
    this.asset = claimAsset(problem);
    this.at = layout(problem);
    this.sums = new Float64Array(this.at.size);
  }

  begin(block: number, count: number): void {
    this.first = block * BLOCK;
    this.count = count;
    this.pathExposure.fill(0);
  }

  record(observation: Observation, positions: readonly Float64Array[]): void {
    const { exposure, pathExposure, count } = this;
    exposure.fill(0);
    for (let i = 0; i < positions.length; i++) {
      const units = positions[i];
      const { delta } = observation.instruments[i];
      const [own, claims] = [this.problem.instruments[i].asset ?? 0, this.asset.index].map(
        (k) => observation.prices[k],
      );
      // Another asset counts for the units of the claim's that it is worth.
      if (own !== claims) for (let p = 0; p < count; p++) exposure[p] += (units[p] * delta[p] * own[p]) / claims[p];
      else for (let p = 0; p < count; p++) exposure[p] += units[p] * delta[p];
    }
    let sum = 0;
    for (let p = 0; p < count; p++) {
      sum += exposure[p];
      pathExposure[p] += exposure[p];
    }
    this.sums[observation.period] += sum;
    if (observation.period === this.tallies.bins.period) this.recordBins(observation, positions);
    this.recordTrades(observation, positions);
  }

  end({ errors, costs, turnover, atLimit }: Ledger): void {
    const { sums, count, pathExposure } = this;
    for (let p = 0; p < count; p++) {
      this.tallies.errors[this.first + p] = errors[p];
      pathExposure[p] /= this.problem.schedule.periods;
    }
    const rows: PathMeans<Float64Array> = { exposure: pathExposure, costs, turnover, atLimit };
    MEANS.forEach((name, index) => {
      const [row, at] = [rows[name], this.at.means + 2 * index];
      for (let p = 0; p < count; p++) {
        sums[at] += row[p];
        sums[at + 1] += row[p] * row[p];
      }
    });
  }

  flush(task: number): void {
    this.tallies.sums.set(this.sums, task * this.sums.length);
    this.sums.fill(0);
  }

  private recordBins({ prices, claimStates }: Observation, positions: readonly Float64Array[]): void {
    const { level, from, width } = this.tallies.bins;
    for (let p = 0; p < this.count; p++) {
      const moneyness = prices[this.asset.index][p] / (level ? claimStates[level][p] : this.asset.spot);
      const bin = Math.min(Math.max(Math.floor((Math.log(moneyness) - from) / width), 0), BINS - 1);
      const at = this.at.bins + bin * this.at.binSize;
      this.sums[at] += 1;
      this.sums[at + 1] += moneyness;
      this.sums[at + 2] += this.exposure[p];
      for (let i = 0; i < positions.length; i++) this.sums[at + 3 + i] += positions[i][p];
    }
  }

  private recordTrades({ period, prices, wealth, instruments }: Observation, positions: readonly Float64Array[]): void {
    const { trades } = this.tallies;
    const size = tradeSize(this.problem);
    for (let p = 0; p < this.count; p++) {
      const at = ((this.first + p) * this.problem.schedule.periods + period) * size;
      if (at >= trades.length) return;
      trades.set(
        [prices[this.asset.index][p], wealth[p], ...instruments.flatMap(({ price }, i) => [price[p], positions[i][p]])],
        at,
      );
    }
  }
}

export interface TradingFigures {
  readonly means: PathMeans<number>;
  readonly standardErrors: PathMeans<number>;
  readonly charts: Pick<EvaluateCharts, 'exposure' | 'positions'>;
}

export function tradingFigures(tallies: Tallies, problem: Problem): TradingFigures {
  const { periods, rebalancesPerYear } = problem.schedule;
  const paths = tallies.errors.length;
  const at = layout(problem);
  const sums = sumShares(tallies.sums, new Float64Array(at.size));
  const exposure = Array.from(sums.subarray(0, periods), (sum, period) => ({
    time: period / rebalancesPerYear,
    exposure: sum / paths,
  }));
  const bins = Array.from({ length: BINS }, (_, bin) => {
    const [count, ...totals] = sums.subarray(at.bins + bin * at.binSize, at.bins + (bin + 1) * at.binSize);
    const [moneyness, binExposure, ...units] = totals.map((total) => total / count);
    return { moneyness, paths: count, exposure: binExposure, units };
  });
  const positions = {
    time: tallies.bins.period / rebalancesPerYear,
    against: tallies.bins.level ?? 'spot',
    instruments: problem.instruments.map(({ label }) => label),
    bins: bins.filter((bin) => bin.paths > 0),
  };
  const byName = (figure: (mean: number, square: number) => number): PathMeans<number> =>
    Object.fromEntries(
      MEANS.map((name, index) => [
        name,
        figure(sums[at.means + 2 * index] / paths, sums[at.means + 2 * index + 1] / paths),
      ]),
    ) as PathMeans<number>;
  return {
    means: byName((mean) => mean),
    standardErrors: byName((mean, square) => Math.sqrt(Math.max(square - mean * mean, 0) / (paths - 1))),
    charts: { exposure, positions },
  };
}
