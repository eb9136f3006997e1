import { findAsset, type Problem } from '@longhedge/core';
import { BLOCK } from '@longhedge/kernel';
import type { SolvedBaseline } from '../plugins/baselines.js';
import { claimAsset } from '../scenario/claims.js';
import type { Scenario } from '../scenario/scenario.js';

/**
 * How a network corrects a baseline. With x the discounted price of the claim's asset over its spot, a path's risk has
 * the size s = 1 − growth + growth × x. The network sees the surplus over `surplusScale` × s, and an output of 1 adds
 * a position that is worth `outputScale` × s of the claim's notional, all in money today.
 */
export interface Correction extends SolvedBaseline {
  /** From 0, where errors have one size at all prices, to 1, where they are in proportion to the price. */
  readonly growth: number;
  readonly surplusScale: number;
  readonly outputScale: number;
}

/** At a lower x, a correction of the same money would be very many units. */
const LEAST_RELATIVE_PRICE = 0.05;

/** Writes x on a trading date, for the asset with this index in the run's `own` problem. */
export function writeRelativePrices(
  scenario: Scenario,
  own: Problem,
  date: number,
  asset: number,
  into: Float64Array,
): void {
  const [prices, deflators] = [
    scenario.paths.prices[asset],
    scenario.deflators(date, 1 / findAsset(own.market, asset).spot),
  ];
  for (let p = 0, at = scenario.offset(date); p < BLOCK; p++) into[p] = prices[at + p] * deflators[p];
}

/** Writes s on a trading date. */
export function writeRiskSizes(
  scenario: Scenario,
  own: Problem,
  growth: number,
  date: number,
  into: Float64Array,
): void {
  writeRelativePrices(scenario, own, date, claimAsset(own).index, into);
  for (let p = 0; p < BLOCK; p++) into[p] = Math.max(1 - growth + growth * into[p], 1e-6);
}

/** Writes what a lot of an instrument stands for on a trading date, in money today and as a share of the notional. */
export function writeLotValues(
  scenario: Scenario,
  own: Problem,
  date: number,
  instrument: number,
  into: Float64Array,
): void {
  const { size, asset = 0 } = own.instruments[instrument];
  if (size !== undefined) into.set(scenario.deflators(date));
  else writeRelativePrices(scenario, own, date, asset, into);
}

/** The lots that an output of 1 adds, where a lot is worth `value` and the risk has the size `size`. */
export const lotsPerOutput = ({ outputScale }: Correction, size: number, value: number): number =>
  (outputScale * size) / Math.max(value, LEAST_RELATIVE_PRICE * size);
