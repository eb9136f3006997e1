import type { Market, ParametersOf, Paths, Random } from '@longhedge/core';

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

/** Writes what 1 put into the fund today is worth on each date, before fees. It is laid out like the prices. */
export type FundGrowth = (paths: Paths, into: Float64Array, random?: Random) => void;

/**
 * The fund returns to its `beta`, and takes its own risk, on `frequency` dates a year and at maturity. `shock` is the
 * factor by which the index jumps before date 0.
 */
export function fundGrowth(fund: Fund | undefined, market: Market, frequency: number, shock = 1): FundGrowth {
  if (!fund) {
    return ({ count, prices: [price] }, into) => {
      for (let row = 0; row < price.length; row += count) {
        for (let path = 0; path < count; path++) into[row + path] = (shock * price[row + path]) / price[path];
      }
    };
  }
  const { beta, trackingError } = fund;
  return ({ grid: { steps, stepsPerYear }, count, prices: [price] }, into, random) => {
    into.fill(Math.max(1 + beta * (shock - 1), 0), 0, count);
    for (let date = 1, last = 0; date <= steps; date++) {
      const cash = ((1 - beta) * market.discount(last / stepsPerYear)) / market.discount(date / stepsPerYear);
      const [row, back] = [date * count, (date - last) * count];
      for (let i = row; i < row + count; i++) {
        into[i] = into[i - back] * Math.max((beta * price[i]) / price[i - back] + cash, 0);
      }
      if (date < steps && (date * frequency) % stepsPerYear !== 0) continue;
      const deviation = trackingError * Math.sqrt((date - last) / stepsPerYear);
      for (let i = row; random && deviation > 0 && i < row + count; i++) {
        into[i] *= Math.exp(deviation * (random.normal() - deviation / 2));
      }
      last = date;
    }
  };
}
