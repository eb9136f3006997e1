import { findAsset, InputError } from '@longhedge/core';
import type { Asset, KeyPath, Market, ParametersOf, Paths, Random } from '@longhedge/core';

export const FUND = {
  type: 'object',
  description: "The insured fund, where it differs from the market's index. The index itself when left out.",
  properties: {
    beta: {
      type: 'number',
      description: 'The share of the fund that is held in the index; the rest is cash.',
      minimum: 0,
      maximum: 3,
      default: 1,
    },
    weights: {
      type: 'object',
      description: "In place of beta: the share of the fund in each of an economy's assets, by name. The rest is cash.",
      additionalProperties: { type: 'number', minimum: 0, maximum: 3 },
      minProperties: 1,
    },
    trackingError: {
      type: 'number',
      description: "The yearly volatility of the fund's own risk, which the index does not show.",
      minimum: 0,
      maximum: 1,
      default: 0,
      usual: [0, 0.3],
    },
  },
} as const;

export type Fund = ParametersOf<typeof FUND>;

/** A share of the fund that is held in one asset, with its dividends reinvested. */
interface Stake extends Asset {
  readonly weight: number;
}

/** What an account is invested in. What the stakes leave is cash. */
export interface Investment {
  /** The index of the asset with the largest share. */
  readonly asset: number;
  readonly stakes: readonly Stake[];
  readonly trackingError: number;
  /** Whether it is that asset and nothing else, as when no `fund` is given. */
  readonly isIndex: boolean;
}

export function investmentOf(
  { fund, asset }: { readonly fund?: Fund; readonly asset?: string },
  market: Market,
  key: KeyPath = ['fund'],
): Investment {
  const own = findAsset(market, asset);
  const { beta = 1, trackingError = 0, weights } = fund ?? {};
  if (!weights) return { asset: own.index, stakes: [{ ...own, weight: beta }], trackingError, isIndex: !fund };
  if (beta !== 1) throw new InputError('a fund has a beta or weights, and not both', { key: [...key, 'beta'] });
  const stakes = Object.entries(weights as Readonly<Record<string, number>>)
    .map(([name, weight]) => ({ ...findAsset(market, name, [...key, 'weights', name]), weight }))
    .sort((a, b) => a.index - b.index);
  const largest = stakes.reduce((best, each) => (each.weight > best.weight ? each : best));
  return { asset: largest.index, stakes, trackingError, isIndex: false };
}

/** Writes what 1 put into the fund today is worth on each date, before fees. It is laid out like the prices. */
export type FundGrowth = (paths: Paths, into: Float64Array, random?: Random) => void;

function indexGrowth({ index, dividendYield }: Stake, shock: number): FundGrowth {
  return ({ grid, count, prices: { [index]: price } }, into) => {
    for (let date = 0, row = 0; date <= grid.steps; date++, row += count) {
      const units = shock * Math.exp((dividendYield * date) / grid.stepsPerYear);
      for (let path = 0; path < count; path++) into[row + path] = (units * price[row + path]) / price[path];
    }
  };
}

/**
 * The fund returns to its weights, and takes its own risk, on `frequency` dates a year and at maturity. `shock` holds
 * the factors by which the assets jump before date 0.
 */
export function fundGrowth(
  investment: Investment,
  market: Market,
  frequency: number,
  shock: readonly number[] = [],
): FundGrowth {
  const { stakes, trackingError } = investment;
  if (investment.isIndex) return indexGrowth(stakes[0], shock[investment.asset] ?? 1);
  const cashWeight = stakes.reduce((rest, { weight }) => rest - weight, 1);
  const start = stakes.reduce((value, { index, weight }) => value + weight * ((shock[index] ?? 1) - 1), 1);
  return ({ grid: { steps, stepsPerYear }, count, prices, deflators }, into, random) => {
    into.fill(Math.max(start, 0), 0, count);
    for (let date = 1, last = 0; date <= steps; date++) {
      const [row, end, back] = [date * count, (date + 1) * count, (date - last) * count];
      const years = (date - last) / stepsPerYear;
      // The row first holds the growth since the fund was last at its weights.
      if (deflators) for (let i = row; i < end; i++) into[i] = (cashWeight * deflators[i - back]) / deflators[i];
      else
        into.fill((cashWeight * market.discount(last / stepsPerYear)) / market.discount(date / stepsPerYear), row, end);
      for (const { index, weight, dividendYield } of stakes) {
        const [price, share] = [prices[index], weight * Math.exp(dividendYield * years)];
        for (let i = row; i < end; i++) into[i] += (share * price[i]) / price[i - back];
      }
      for (let i = row; i < end; i++) into[i] = into[i - back] * Math.max(into[i], 0);
      if (date < steps && (date * frequency) % stepsPerYear !== 0) continue;
      const deviation = trackingError * Math.sqrt(years);
      for (let i = row; random && deviation > 0 && i < end; i++) {
        into[i] *= Math.exp(deviation * (random.normal() - deviation / 2));
      }
      last = date;
    }
  };
}
