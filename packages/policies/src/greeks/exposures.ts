import { findAsset, type Observation, type Problem } from '@longhedge/core';
import { clamp, TINY } from './reader.js';
import { groupByAsset, periodsLeft, withRole, type AssetGroup, type Role } from './roles.js';

/** Options whose deltas have a smaller norm than this are too far from the money to carry an asset's delta. */
const LEAST_DELTA = 0.02;
/** Likewise an option with less than this share of the gamma at the money is too far from it to carry gamma. */
const LEAST_GAMMA = 0.15;

/**
 * Turns exposures, which are money and depend on the claim alone, into units of the instruments. In their order:
 *
 * - for each asset, its delta times its price, held in the cheapest linear instrument, or else in the options;
 * - for each option, an amount of it with its delta taken out, which is gamma and vega;
 * - for each other instrument, such as a bond or a swap, its size times its units.
 */
export class Exposures {
  /** How many there are, and how many of the first are deltas. */
  readonly count: number;
  readonly deltas: number;
  private readonly groups: readonly (AssetGroup & { readonly own: readonly number[] })[];
  private readonly others: readonly number[];
  private readonly sizes: readonly number[];
  /** For each instrument and period, the largest delta that an option can have; 0 if it is always new. */
  private readonly fullDeltas: readonly (readonly number[])[];

  constructor(problem: Problem, roles: readonly Role[]) {
    const { market, instruments, schedule } = problem;
    // Options that carry the delta have one degree of freedom less.
    this.groups = groupByAsset(problem, roles).map((group) => ({
      ...group,
      own: group.options.slice(group.linear.length > 0 ? 0 : 1),
    }));
    this.others = withRole(roles, 'other');
    this.deltas = this.groups.length;
    this.count = this.groups.reduce((sum, { own }) => sum + 1 + own.length, this.others.length);
    this.sizes = instruments.map(({ size, asset }) => size ?? findAsset(market, asset).spot);
    this.fullDeltas = instruments.map((instrument) => {
      const { dividendYield } = findAsset(market, instrument.asset);
      const ages = instrument.contract !== undefined && !instrument.expires(0);
      return periodsLeft(instrument, schedule.periods).map((left) =>
        ages ? Math.exp((-dividendYield * left) / schedule.rebalancesPerYear) : 0,
      );
    });
  }

  /** Reads the exposures from `amounts[first]` on. `shift` scales the prices. */
  toUnits(
    { period, count, prices, instruments }: Observation,
    amounts: readonly Float64Array[],
    first: number,
    positions: readonly Float64Array[],
    shift = 1,
  ): void {
    let next = first + this.deltas;
    for (let g = 0; g < this.groups.length; g++) {
      const { asset, linear, options, own } = this.groups[g];
      const [price, wanted] = [prices[asset], amounts[first + g]];
      for (let k = 1; k < linear.length; k++) positions[linear[k]].fill(0, 0, count);
      if (linear.length === 0) positions[options[0]].fill(0, 0, count);
      for (const i of own) {
        const [amount, units, { delta }, full] = [
          amounts[next++],
          positions[i],
          instruments[i],
          this.fullDeltas[i][period],
        ];
        for (let path = 0; path < count; path++) {
          units[path] = (amount[path] * (full > 0 ? perGamma(delta[path] / full) : 1)) / (shift * price[path] + TINY);
        }
      }
      for (let path = 0; path < count; path++) {
        let gap = wanted[path] / (shift * price[path] + TINY);
        for (let k = 0; k < own.length; k++) gap -= positions[own[k]][path] * instruments[own[k]].delta[path];
        if (linear.length > 0) {
          const delta = instruments[linear[0]].delta[path];
          positions[linear[0]][path] = (gap * delta) / (delta * delta + TINY);
          continue;
        }
        let squares = LEAST_DELTA ** 2;
        for (const i of options) squares += instruments[i].delta[path] ** 2;
        for (const i of options) positions[i][path] += (gap * instruments[i].delta[path]) / squares;
      }
    }
    for (const i of this.others) {
      const [amount, units, size] = [amounts[next++], positions[i], this.sizes[i]];
      for (let path = 0; path < count; path++) units[path] = amount[path] / size;
    }
  }
}

/**
 * The options that have the gamma of one at the money. An option's delta p tells how far from the money it has moved:
 * its gamma is about 4 p (1 − p) of the most that it could be.
 */
function perGamma(delta: number): number {
  const probability = clamp(Math.abs(delta), 0, 1);
  const gamma = 4 * probability * (1 - probability);
  return gamma / (gamma * gamma + LEAST_GAMMA ** 2);
}
