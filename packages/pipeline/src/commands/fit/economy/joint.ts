import type { Fit, Plugin } from '@longhedge/core';
import { fittedMarket } from '../../../fit/check-fit.js';
import type { Frequency } from '../../../fit/fit-file.js';
import type { Asset } from './assets.js';
import { fitCorrelations, type Measured, type Pairs } from './correlations.js';
import type { RatesFit } from './rates.js';

/** How an economy's parts move together. One asset alone has nothing to measure. */
interface Joint {
  /** Absent when the assets' model cannot take any. */
  readonly correlations?: Pairs;
  readonly measured?: Measured;
  readonly summary: readonly string[];
  readonly warnings: readonly string[];
}

function takesShocks(plugin: Plugin<'market'>, fit: Fit): boolean {
  const market = fittedMarket(plugin, fit);
  return !market || [market, market.pricing ?? market].every(({ drive }) => drive !== undefined);
}

export function fitJointly(
  plugin: Plugin<'market'>,
  assets: readonly (Pick<Asset, 'name' | 'history'> & { readonly fit: Fit })[],
  rates: RatesFit['random'],
  asked?: Frequency,
): Joint {
  const levels = [
    ...assets.map(({ name, history: { dates, prices }, fit: { shockCorrelation = 1 } }) => ({
      name,
      dates,
      values: prices.map(Math.log),
      isPrice: true,
      shockCorrelation,
    })),
    ...(rates ? [{ ...rates.level, shockCorrelation: 1 }] : []),
  ];
  if (levels.length < 2) return { summary: [], warnings: [] };
  const { correlations, measured, warnings } = fitCorrelations(levels, asked);
  const ofRates = rates ? `, for the rates those of the ${Number(rates.tenor.toFixed(2))}-year zero rate` : '';
  const summary = `Correlations are measured on ${measured.changes} ${measured.frequency} changes from ${measured.from} to ${measured.to}${ofRates}`;
  if (!assets.every(({ fit }) => takesShocks(plugin, fit))) {
    const pairs = Object.entries(measured.correlations).flatMap(([a, row]) =>
      Object.entries(row).map(([b, value]) => ({ a, b, value })),
    );
    const [{ a, b, value }] = pairs.sort((one, other) => Math.abs(other.value) - Math.abs(one.value));
    const warning = `${plugin.type} cannot take a correlation, so the block has none, though ${a} and ${b} correlate at ${value.toFixed(2)}; lognormal assets would keep them`;
    return { measured, summary: [summary], warnings: [warning] };
  }
  if (assets.some(({ fit }) => fit.shockCorrelation === undefined)) {
    warnings.push(
      `the correlations are those of the returns; if ${plugin.type} has jumps or a random volatility, its shocks need larger ones`,
    );
  }
  const isRaised = levels.some(({ shockCorrelation }) => shockCorrelation < 0.999);
  const raised = isRaised ? '; those of the shocks are larger, to make up for jumps or changing volatility' : '';
  return { correlations, measured, summary: [summary + raised], warnings };
}
