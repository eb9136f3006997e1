import { findAsset, type BacktestRequest, type BacktestResult, type DatedSeries, type Market } from '@longhedge/core';
import { lineUp, type ContractWindow } from '@longhedge/data';
import type { Windows, WindowSeries } from './windows.js';

/** What a backtest's files give on the dates of these windows. */
export function windowsOf(request: BacktestRequest, windows: readonly ContractWindow[], market: Market): Windows {
  const { prices, dividends, volatilities, curve } = lineUp(request);
  const onGrid = (byRow?: (row: number) => number): WindowSeries | undefined =>
    byRow && ((window, date) => byRow(windows[window].rows[date]));
  const spots = prices.map((_, asset) => findAsset(market, asset).spot);
  return {
    count: windows.length,
    price(window, date, asset) {
      const { rows } = windows[window];
      return prices[asset](rows[date]) * (spots[asset] / prices[asset](rows[0]));
    },
    curve: curve && ((window, date) => curve(windows[window].rows[date])),
    rateTenor: request.rateTenor,
    dividends: dividends.map(onGrid),
    volatilities: volatilities.map(onGrid),
  };
}

type Sources = NonNullable<BacktestResult['sources']>;

export function sourcesOf(
  { otherAssets = [], dividends, volatilities, curves }: BacktestRequest,
  market: Market,
): Sources {
  const listed = (kind: Sources[number]['kind'], byAsset: readonly (DatedSeries | undefined)[] = []): Sources =>
    byAsset.flatMap((series, index) => {
      const asset = market.assetNames?.[index];
      return series ? [{ kind, file: series.file, column: series.column, ...(asset && { asset }) }] : [];
    });
  return [
    ...listed('prices', [undefined, ...otherAssets]),
    ...listed('dividends', dividends),
    ...listed('volatility', volatilities),
    ...(curves ? [{ kind: 'curves', file: curves.file } as const] : []),
  ];
}
