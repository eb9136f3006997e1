import { ASSET_PROPERTY, defineInstrument, findAsset } from '@longhedge/core';
import { FRICTION_PROPERTIES, frictions } from './frictions.js';
import { periodPrices } from './period-prices.js';
import { lifeInPeriods, rollingLabel, TENOR } from './tenor.js';

/**
 * A future on one unit of an asset, at the forward price F = S e^(−qτ) / P(τ). It takes no cash, and F′ − F is paid at
 * the end of each period. Where rates are random and the contract lives on, that payment is multiplied by the price of
 * the bond to expiry over its forward price: a factor near 1 that stands for the convexity, and makes the gain fair.
 * Its delta and rho are those of F, discounted from the end of the period, when a change in F is paid.
 */
export const future = defineInstrument({
  type: 'future',
  description: 'A future on one unit of an asset, settled each period and rolled into a new one at each expiry.',
  supports: ['random-rates', 'dividends'],
  schema: {
    properties: {
      tenor: TENOR,
      ...FRICTION_PROPERTIES,
      cost: {
        ...FRICTION_PROPERTIES.cost,
        description: 'The cost of a trade, as a share of the futures price: 0.001 is 0.1%.',
      },
      asset: ASSET_PROPERTY,
    },
  },
  create(parameters, context) {
    const { market, schedule } = context;
    const { periods, stride, rebalancesPerYear } = schedule;
    const { index, dividendYield } = findAsset(market, parameters.asset);
    const life = lifeInPeriods(parameters.tenor, schedule);
    const yearsLeft = (period: number): number => (life - (period % life)) / rebalancesPerYear;
    const toExpiry = periodPrices(context, (date) => [{ years: yearsLeft(date), amount: 1 }]);
    const toNextTrade = periodPrices(context, () => [{ years: 1 / rebalancesPerYear, amount: 1 }]);
    const expires = (period: number): boolean => (period + 1) % life === 0;
    let rows: Float64Array[] = [];
    return {
      label: rollingLabel('future', parameters.asset, life, schedule),
      asset: index,
      margined: true,
      linear: true,
      ...frictions(parameters),
      expires,
      contract: (_, period) => ({ expiry: (period - (period % life) + life) * stride }),
      mark({ years = yearsLeft(0) }, today) {
        const asset = findAsset(today, index);
        return { years, price: (asset.spot * Math.exp(-asset.dividendYield * years)) / today.discount(years) };
      },
      quote(paths, { begin, end, delta, rho }): void {
        const { count } = paths;
        if (rows[0]?.length !== count) rows = [0, 1, 2].map(() => new Float64Array(count));
        const [bond, laterBond, shortBond] = rows;
        const price = paths.prices[index];
        for (let period = 0; period < periods; period++) {
          const [years, slot, now, next] = [
            yearsLeft(period),
            period * count,
            period * stride * count,
            (period + 1) * stride * count,
          ];
          const kept = Math.exp(-dividendYield * years);
          toExpiry(paths, period, bond);
          for (let path = 0; path < count; path++) begin[slot + path] = (kept * price[now + path]) / bond[path];
          if (delta || rho || !expires(period)) toNextTrade(paths, period, shortBond);
          for (let path = 0; delta && path < count; path++) delta[slot + path] = (shortBond[path] * kept) / bond[path];
          for (let path = 0; rho && path < count; path++)
            rho[slot + path] = shortBond[path] * years * begin[slot + path];
          if (expires(period)) {
            end.set(price.subarray(next, next + count), slot);
            continue;
          }
          toExpiry(paths, period + 1, laterBond);
          const laterKept = Math.exp(-dividendYield * yearsLeft(period + 1));
          for (let path = 0; path < count; path++) {
            const change = (laterKept * price[next + path]) / laterBond[path] - begin[slot + path];
            end[slot + path] = begin[slot + path] + (change * laterBond[path] * shortBond[path]) / bond[path];
          }
        }
      },
    };
  },
});
