import { bondPrices, InputError, type Pricing, type Rates, type YieldCurve } from '@longhedge/core';
import { viewOf, type EconomyAsset } from './asset.js';

/**
 * Options on the assets of an economy, from each asset's own model. With a yield q and a bond price P for the life τ,
 * the option is e^(−qτ) of the model's at the strike K P e^(qτ) / d, where d is the model's own discount for that life.
 */
export function economyOptions(
  assets: readonly EconomyAsset[],
  curve: YieldCurve,
  rates?: Rates,
): Pick<Pricing, 'option' | 'prepare'> {
  const termsOf = (index = 0, time: number, years: number) => {
    const asset = assets[index];
    if (rates) throw new InputError('options cannot be priced under random rates');
    const kept = Math.exp(-asset.dividendYield * years);
    const bond = new Float64Array(1);
    bondPrices(curve, time, [{ years, amount: 1 }])({}, 0, bond);
    const factor = (bond[0] * asset.model.discount(time)) / (kept * asset.model.discount(time + years));
    return { asset, pricing: asset.model.pricing as Pricing, kept, factor };
  };
  return {
    option(request) {
      const { asset, pricing, kept, factor } = termsOf(request.asset, request.time, request.years);
      const state = Object.fromEntries(asset.states.map(([own, shared]) => [own, request.state[shared]]));
      const { price, delta } = pricing.option({ ...request, asset: 0, state, strike: request.strike * factor });
      return { price: kept * price, delta: kept * delta };
    },
    prepare: assets.every(({ model }) => model.pricing?.prepare)
      ? (terms) => {
          const { asset, pricing, kept, factor } = termsOf(terms.asset, terms.time, terms.years);
          const own = pricing.prepare?.({ ...terms, asset: 0, moneyness: terms.moneyness && terms.moneyness * factor });
          return (paths, date, strikes, into) => {
            own?.(
              viewOf(paths, asset),
              date,
              strikes.map((strike) => strike * factor),
              into,
            );
            for (const values of [into.price, into.delta])
              values.forEach((value, path) => (values[path] = kept * value));
          };
        }
      : undefined,
  };
}
