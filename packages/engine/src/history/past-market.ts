import type { DiscountCurve, Market, PastQuotes, Paths, RandomCurve, Schedule } from '@longhedge/core';
import { altered } from '../plugins/altered.js';
import { renamed } from '../plugins/attribution.js';
import { pastPricing } from './past-options.js';
import { assetsWith, rateTenorOn, type Windows } from './windows.js';

/**
 * The state that says where in the history a path is: window × (steps + 1) + date. Bonds and options are priced from a
 * path's states, so this leads them to that day's quotes. No policy sees it.
 */
export const PLACE = 'history.place';

/** The market that a replay's claim and instruments are created on: the model, with the history's curves and options. */
export function pastMarket(model: Market, { steps }: Schedule, windows: Windows): Market {
  const { curve, volatilities = [] } = windows;
  const byPlace =
    <T>(read: (window: number, date: number) => T) =>
    (place: number): T =>
      read(Math.floor(place / (steps + 1)), place % (steps + 1));
  const curveAt = curve && byPlace(curve);
  const shifted = assetsWith(volatilities).filter((asset) => !model.implied?.needsVolatilities.includes(asset));
  const volatilityAt = volatilities.map((series, asset) =>
    series && shifted.includes(asset) ? byPlace(series) : undefined,
  );
  const market = altered(model, {
    states: [...(model.states ?? []), PLACE],
    curve: curveAt ? pastCurve(curveAt) : model.curve,
    quadrature: undefined,
    pricing:
      model.pricing && (curveAt || shifted.length > 0)
        ? pastPricing(model, model.pricing, { state: PLACE, curveAt, volatilityAt })
        : model.pricing,
  });
  return renamed(market, model);
}

function pastCurve(curveAt: (place: number) => DiscountCurve): RandomCurve {
  return {
    bond: (_, payments) => (states, from, into) => {
      for (let path = 0; path < into.length; path++) {
        const curve = curveAt(states[PLACE][from + path]);
        into[path] = payments.reduce((sum, { years, amount }) => sum + amount * curve.discount(years), 0);
      }
    },
  };
}

/**
 * Fills a block of paths from the windows that start at `first`; paths past the last window repeat it. Over each step,
 * cash earns the rate that the curve of the step's first day quotes for that long.
 */
export function fillPaths(model: Market, schedule: Schedule, windows: Windows, first: number, paths: Paths): void {
  const { steps, stepsPerYear } = schedule;
  const { count, prices, states, deflators } = paths;
  const windowOf = (path: number): number => Math.min(first + path, windows.count - 1);
  const quotes: PastQuotes = {
    curve: (date, path) => windows.curve?.(windowOf(path), date) as DiscountCurve,
    rateTenor: (date) => rateTenorOn(windows, schedule, date),
    volatility: (asset, date, path) => windows.volatilities?.[asset]?.(windowOf(path), date) as number,
  };
  for (let date = 0, at = 0; date <= steps; date++) {
    for (let path = 0; path < count; path++, at++) {
      for (let asset = 0; asset < prices.length; asset++)
        prices[asset][at] = windows.price(windowOf(path), date, asset);
      if (states[PLACE]) states[PLACE][at] = windowOf(path) * (steps + 1) + date;
      if (!deflators) continue;
      deflators[at] = date === 0 ? 1 : deflators[at - count] * quotes.curve(date - 1, path).discount(1 / stepsPerYear);
    }
  }
  if (model.implied) model.implied.observe(paths, quotes);
  else model.observe?.(paths);
}
