import type { Observation, Problem } from '@longhedge/core';
import { clamp, columns, TINY, type Reader } from './reader.js';
import { groupByAsset, periodsLeft, withRole, type AssetGroup, type Role } from './roles.js';

/** What the bands and the limits need to know of the instruments. */
export type Frictions = {
  /** The risk aversion that sets the bands, per unit of money at maturity. */
  readonly aversion: number;
  /**
   * For each instrument, the variance of one period's gain on a unit: over the square of its asset's price if it has a
   * delta, and after that delta is hedged if it is an option and a linear instrument can do so.
   */
  readonly variances: readonly number[];
  /** For each instrument, its mean rho. */
  readonly rhos: readonly number[];
};

/** The rise in prices from which gamma is taken. */
const BUMP = 0.02;
/** Checked on dates only, a band acts as if it were this many standard deviations of its centre's move wider. */
const OVERSHOOT = 0.5826;
/** An option with a smaller delta adds more risk than it removes when it stands in for its asset. */
const LEAST_DELTA = 0.25;

/** Moves from what is held towards the target, as far as costs make it worth while and limits allow. */
export class Trader {
  /** For each instrument, the target of the date that was last prepared. */
  targets: Float64Array[] = [];
  liability: Float64Array = new Float64Array(0);
  private bumped: Float64Array[] = [];
  /** For each instrument, the two half-widths at an aversion of 1: see `band`. */
  private gammaBands: Float64Array[] = [];
  private holdingBands: Float64Array[] = [];
  private overshoots: Float64Array[] = [];
  private readonly groups: readonly AssetGroup[];
  private readonly rates: readonly number[];
  private readonly left: readonly (readonly number[])[];
  private readonly least: readonly number[];
  private readonly most: readonly number[];

  constructor(
    private readonly problem: Problem,
    private readonly roles: readonly Role[],
    private readonly frictions: Omit<Frictions, 'aversion'>,
    private readonly read: Reader,
  ) {
    const { instruments, schedule } = problem;
    this.groups = groupByAsset(problem, roles);
    this.rates = withRole(roles, 'other').filter((i) => frictions.rhos[i] !== 0 && problem.market.curve);
    this.left = instruments.map((instrument) => periodsLeft(instrument, schedule.periods));
    this.least = instruments.map(({ limits }) => limits?.[0] ?? -Infinity);
    this.most = instruments.map(({ limits }) => limits?.[1] ?? Infinity);
  }

  /** Works out all that depends neither on what is held nor on the aversion. */
  prepare(observation: Observation): void {
    const { period, count, prices, instruments: quotes } = observation;
    const { instruments, market, schedule } = this.problem;
    if (this.liability.length !== count) {
      const room = (): Float64Array[] => columns(instruments.length, count);
      [this.targets, this.bumped, this.overshoots] = [room(), room(), room()];
      [this.gammaBands, this.holdingBands, this.liability] = [room(), room(), new Float64Array(count)];
    }
    const { targets, bumped, roles } = this;
    if (instruments.some(({ cost }, i) => cost && roles[i] === 'linear')) {
      this.read(observation, bumped, this.liability, 1 + BUMP);
    }
    this.read(observation, targets, this.liability);
    const [now, end] = [period, schedule.periods].map((date) => market.discount(date / schedule.rebalancesPerYear));
    instruments.forEach(({ cost, notional, asset = 0 }, i) => {
      const variance = this.frictions.variances[i];
      for (let path = 0; cost && path < count; path++) {
        const unitCost = (cost * Math.abs(notional ?? quotes[i].price[path]) * end) / now;
        const scale = roles[i] === 'other' ? 1 : prices[asset][path];
        this.holdingBands[i][path] = unitCost / (variance * scale * scale * this.left[i][period] + TINY);
        if (roles[i] !== 'linear') continue;
        const slope = Math.abs(bumped[i][path] - targets[i][path]) / BUMP;
        const gamma = slope / (Math.abs(quotes[i].delta[path]) * scale + TINY);
        this.gammaBands[i][path] = Math.cbrt(1.5 * unitCost * gamma * gamma);
        this.overshoots[i][path] = OVERSHOOT * slope * Math.sqrt(variance);
      }
    });
  }

  /** Fills the positions. `held` may be the same arrays. */
  trade(
    { period, count, instruments: quotes }: Observation,
    held: readonly Float64Array[],
    aversion: number,
    positions: readonly Float64Array[],
  ): void {
    const { targets, least, most, gammaBands, holdingBands, overshoots, roles, rates } = this;
    const { instruments, schedule } = this.problem;
    const root = Math.cbrt(aversion);
    const closes = instruments.map(
      (instrument, i) =>
        period + this.left[i][period] === schedule.periods && !instrument.expires(schedule.periods - 1),
    );
    /**
     * The band is the wider of two: that of Whalley and Wilmott, and that within which a trade would not repay its cost
     * before the contract ends. A position that must be closed at a cost also leans that far towards 0.
     */
    const band = (i: number, path: number, wanted: number): number => {
      const holding = holdingBands[i][path] / aversion;
      const width = Math.max(gammaBands[i][path] / root - overshoots[i][path], holding);
      const centre = closes[i] ? wanted - clamp(wanted, -holding, holding) : wanted;
      return clamp(held[i][path], centre - width, centre + width);
    };
    /** Adds `gap` of a sensitivity through an instrument that has `slope` of it, and returns what its limits leave. */
    const fill = (i: number, path: number, gap: number, slope: number): number => {
      const wanted = positions[i][path] + gap / slope;
      positions[i][path] = clamp(wanted, least[i], most[i]);
      return (wanted - positions[i][path]) * slope;
    };
    /** Trades towards `wanted`, and returns the units that the limits cut off. */
    const move = (i: number, path: number, wanted: number): number => {
      positions[i][path] = band(i, path, wanted);
      return fill(i, path, 0, 1);
    };

    for (let path = 0; path < count; path++) {
      for (const { linear, options } of this.groups) {
        let gap = 0;
        for (const i of options) {
          const cut = move(i, path, targets[i][path]);
          gap += (linear.length > 0 ? targets[i][path] - positions[i][path] : cut) * quotes[i].delta[path];
        }
        for (const i of linear) {
          const delta = quotes[i].delta[path];
          gap = delta * move(i, path, targets[i][path] + (gap * delta) / (delta * delta + TINY));
        }
        for (const i of options) {
          const delta = quotes[i].delta[path];
          if (gap !== 0 && Math.abs(delta) >= LEAST_DELTA) gap = fill(i, path, gap, delta);
        }
      }
      let rho = 0;
      for (let i = 0; i < roles.length; i++) {
        if (roles[i] === 'other') rho += move(i, path, targets[i][path]) * this.frictions.rhos[i];
      }
      for (const i of rates) if (rho !== 0) rho = fill(i, path, rho, this.frictions.rhos[i]);
    }
  }
}
