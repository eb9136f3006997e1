import { ASSET_PROPERTY, defineInstrument, findAsset } from '@longhedge/core';
import { FRICTION_PROPERTIES, frictions } from './frictions.js';

/** A share of an asset. It never expires, and the dividends of a period are reinvested in it until the period's end. */
export const underlying = defineInstrument({
  type: 'underlying',
  description: 'The underlying asset itself, with its dividends.',
  supports: ['random-rates', 'dividends'],
  schema: { properties: { ...FRICTION_PROPERTIES, asset: ASSET_PROPERTY } },
  create(parameters, { market, schedule: { periods, stride, rebalancesPerYear } }) {
    const { index, dividendYield } = findAsset(market, parameters.asset);
    const shares = Math.exp(dividendYield / rebalancesPerYear);
    return {
      label: parameters.asset ?? 'underlying',
      asset: index,
      ...frictions(parameters),
      expires: () => false,
      mark: (_, today) => ({ price: findAsset(today, index).spot }),
      quote({ count, prices }, { begin, end, delta }): void {
        const price = prices[index];
        for (let period = 0; period < periods; period++) {
          const row = period * count;
          const from = row * stride;
          const to = from + stride * count;
          for (let path = 0; path < count; path++) {
            begin[row + path] = price[from + path];
            end[row + path] = shares * price[to + path];
          }
        }
        delta?.fill(1);
      },
      reduced: index > 0 ? undefined : () => ({ begin: 1, delta: 1, end: (growth) => shares * growth }),
    };
  },
});
