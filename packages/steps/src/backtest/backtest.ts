import { defineStep, demandObservable, InputError, type BacktestRequest, type Market } from '@longhedge/core';
import { findWindows } from '@longhedge/data';
import { inMarketOrder, loadHistories } from './histories.js';
import { BACKTEST_SCHEMA } from './schema.js';

/** How much of a date names the span in which one contract begins. */
const SPAN_LETTERS = { all: 10, monthly: 7, yearly: 4 };

/** Runs the policy and the baselines on a real history. */
export const backtest = defineStep({
  type: 'backtest',
  description: 'Hedging errors and effectiveness of the policy and of baselines over every window of a history.',
  inject: ['histories'],
  supports: ['dividends', 'random-rates', 'several-assets'],
  schema: BACKTEST_SCHEMA,
  load: loadHistories,
  create({ starts: span, baselines, rateTenor, ...parameters }, { data }) {
    const crises = parameters.crises as BacktestRequest['crises'];
    for (const [name, { from, to }] of Object.entries(crises ?? {})) {
      if (to < from) throw new InputError(`is before its first month, ${from}`, { key: ['crises', name, 'to'] });
    }
    const requestFor = (market: Market): BacktestRequest => {
      const assets = inMarketOrder(data, market);
      const [{ file, column, dates, values }, ...otherAssets] = assets.map(({ prices }) => prices);
      const spanOf = (row: number): string | undefined => dates[row]?.slice(0, SPAN_LETTERS[span]);
      return {
        history: { file, column, dates, prices: values },
        starts: dates.filter((_, row) => spanOf(row) !== spanOf(row - 1)),
        baselines,
        otherAssets,
        dividends: assets.map(({ dividends }) => dividends),
        volatilities: assets.map(({ volatility }) => volatility),
        curves: data.curves,
        rateTenor,
        liability: 'greeks',
        crises,
      };
    };
    return {
      role: 'needs-policy',
      check({ market, schedule }) {
        const request = requestFor(market);
        const { volatilities = [], curves } = request;
        if (rateTenor !== undefined && !(curves && market.curve)) {
          throw new InputError('needs `curves`, and a market whose rates are random', { key: 'rateTenor' });
        }
        demandObservable(market, {
          assets: data.assets.length,
          curves: curves !== undefined,
          volatilities: [...volatilities.keys()].filter((asset) => volatilities[asset]),
        });
        findWindows(request, schedule, 1);
      },
      run: ({ services, problem }) => services.histories.backtest(requestFor(problem.market)),
    };
  },
  present: async (outcomes) => (await import('./present.js')).present(outcomes),
});
