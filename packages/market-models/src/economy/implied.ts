import type { ImpliedStates, PastQuotes, Paths, Rates } from '@longhedge/core';
import { viewOf, type EconomyAsset } from './asset.js';

function observeRates(rates: Rates, { grid, count, states }: Paths, quotes: PastQuotes): void {
  for (let date = 0; date <= grid.steps; date++) {
    for (let path = 0; path < count; path++) {
      const found = rates.observe?.(date / grid.stepsPerYear, quotes.curve(date, path), quotes.rateTenor(date));
      for (const name of rates.states) states[name][date * count + path] = found?.[name] ?? NaN;
    }
  }
}

/** Each part of an economy works out its own states. Absent when prices are enough, or when some part cannot. */
export function impliedStates(assets: readonly EconomyAsset[], rates?: Rates): ImpliedStates | undefined {
  const models = assets.map(({ model }) => model);
  if (rates ? !rates.observe : !models.some(({ implied }) => implied)) return undefined;
  if (models.some(({ implied, observe, states }) => states?.length && !implied && !observe)) return undefined;
  return {
    needsCurves: rates !== undefined || models.some(({ implied }) => implied?.needsCurves),
    needsVolatilities: [...models.keys()].filter((index) => models[index].implied?.needsVolatilities.length),
    observe(paths, quotes): void {
      if (rates) observeRates(rates, paths, quotes);
      for (const asset of assets) {
        const { model, index } = asset;
        const own: PastQuotes = { ...quotes, volatility: (_, date, path) => quotes.volatility(index, date, path) };
        if (model.implied) model.implied.observe(viewOf(paths, asset), own);
        else model.observe?.(viewOf(paths, asset));
      }
    },
  };
}
