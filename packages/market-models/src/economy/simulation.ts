import {
  createRandom,
  type Dynamics,
  type Paths,
  type Random,
  type RateDynamics,
  type YieldCurve,
} from '@longhedge/core';
import { memoize } from '../shared/memoize.js';
import { viewOf, type EconomyAsset } from './asset.js';

/** An economy under one measure. */
export interface Measure {
  readonly assets: readonly EconomyAsset[];
  /** For each asset. */
  readonly dynamics: readonly Dynamics[];
  readonly rates?: RateDynamics;
  /** What takes a shock from the economy, in the order of `factor`: `rates` first if they move, then assets by index. */
  readonly driven: readonly (number | 'rates')[];
  /** The Cholesky factor of the correlations of those shocks. */
  readonly factor: readonly (readonly number[])[];
}

/** Far enough apart that no two assets, in runs of any usual seeds, share a stream. */
const SEED_STRIDE = 2 ** 40;

/** Fills the dates after 0 of each array with standard normal shocks, correlated across the arrays. */
function drawShocks(shocks: readonly Float64Array[], factor: Measure['factor'], count: number, random: Random): void {
  for (const own of shocks) for (let at = count; at < own.length; at++) own[at] = random.normal();
  // From the last to the first, so that each is mixed from draws that are still independent.
  for (let i = shocks.length - 1; i > 0; i--) {
    const own = shocks[i];
    for (let j = i; j >= 0; j--) {
      const [other, weight] = [shocks[j], factor[i][j]];
      if (j === i) for (let at = count; at < own.length; at++) own[at] *= weight;
      else if (weight !== 0) for (let at = count; at < own.length; at++) own[at] += weight * other[at];
    }
  }
}

/** Moves the rates, and each asset by its own model. */
export function simulator({ assets, dynamics, rates, driven, factor }: Measure): Dynamics['simulate'] {
  const shocksFor = memoize((length: number) => driven.map(() => new Float64Array(length)), 1);
  return (paths, random) => {
    const { key } = random;
    const shocks = shocksFor(paths.prices[0].length);
    const shared = createRandom({ ...key, purpose: `${key.purpose} economy` });
    drawShocks(shocks, factor, paths.count, shared);
    rates?.simulate(paths as Required<Paths>, shocks[0], shared);
    for (const asset of assets) {
      const { index } = asset;
      // The purpose and the block stay, since a scenario file picks its paths by them.
      const own = index === 0 ? random : createRandom({ ...key, seed: key.seed + index * SEED_STRIDE });
      const given = shocks[driven.indexOf(index)];
      if (given) dynamics[index].drive?.(viewOf(paths, asset), given, own);
      else dynamics[index].simulate(viewOf(paths, asset), own);
    }
  };
}

/**
 * Under its own pricing measure, an asset's price discounted at its flat rate is a martingale. This swaps that growth
 * for the economy's: the short rate of the path, less the dividend yield.
 */
export function growAtShortRate(paths: Paths, assets: readonly EconomyAsset[], curve: YieldCurve): void {
  const { grid, count, prices, deflators } = paths;
  for (const { index, model, dividendYield } of assets) {
    const price = prices[index];
    for (let date = 1; date <= grid.steps; date++) {
      const time = date / grid.stepsPerYear;
      const factor = (model.discount(time) * Math.exp(-dividendYield * time)) / (deflators ? 1 : curve.discount(time));
      const end = (date + 1) * count;
      if (deflators) for (let at = date * count; at < end; at++) price[at] *= factor / deflators[at];
      else for (let at = date * count; at < end; at++) price[at] *= factor;
    }
  }
}
