import type { EconomyFit } from '../commands/fit/economy/fit-economy.js';
import { describeLikelihood, flow, printMarket, roughly, type Row, rowsOf } from './fitted-block.js';

function curveRows({ market: { curve }, assumed }: EconomyFit): Row[] {
  if (typeof curve === 'number') return rowsOf({ curve }, { assumed, standardErrors: {} }, '  ');
  const pillars = Object.entries(curve.zeroRates).sort(([a], [b]) => Number(a) - Number(b));
  return [
    { entry: '  curve:', comment: 'by years, compounded continuously' },
    { entry: `    zeroRates: { ${pillars.map(([tenor, rate]) => `${tenor}: ${rate}`).join(', ')} }` },
  ];
}

function correlationRows({ market: { correlations }, measured }: EconomyFit): Row[] {
  if (!correlations || !measured) return [];
  const pairs = Object.entries(correlations).flatMap(([first, row]) => [
    { entry: `    ${flow(first)}:` },
    ...Object.entries(row).map(([second, value]) => {
      const found = measured.correlations[first][second];
      const error = `standard error ${flow(roughly(measured.standardErrors[first][second]))}`;
      return {
        entry: `      ${flow(second)}: ${value}`,
        comment: found === value ? error : `measured ${found}, ${error}`,
      };
    }),
  ]);
  return [{ entry: '  correlations:', comment: `of the shocks, from ${measured.frequency} changes` }, ...pairs];
}

/** What `longhedge fit` prints for several series: a pipeline's `market`, with all else in comments. */
export function describeEconomy(fit: EconomyFit): string {
  const { market, assets, rates } = fit;
  const assetRows = Object.entries(market.assets).flatMap(([name, block]) => [
    { entry: `    ${flow(name)}:`, comment: describeLikelihood(assets[name]) },
    ...rowsOf(block, assets[name], '      '),
  ]);
  return printMarket(
    [...fit.summary, ...fit.warnings.map((warning) => `Warning: ${warning}`)],
    [
      { entry: `  type: ${market.type}` },
      ...curveRows(fit),
      ...(market.rates && rates ? [{ entry: '  rates:' }, ...rowsOf(market.rates, rates, '    ')] : []),
      { entry: '  assets:' },
      ...assetRows,
      ...correlationRows(fit),
    ],
  );
}
