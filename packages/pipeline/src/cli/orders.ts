import type { Greeks } from '@longhedge/core';
import { printable } from '../base/text.js';
import type { OrderAdvice, Trades } from '../commands/orders/advice.js';
import { amounts, counts } from './advice.js';
import { figure, paragraph, table } from './format.js';

const NOTHING = 'No orders.\n';

function describeTrades({ orders, costs, cash }: Trades): string {
  if (orders.length === 0) return NOTHING;
  const rows = orders.map(({ instrument, symbol, contracts, multiplier, strike, expiry = '', price, cost }) => [
    printable(symbol ? `${instrument} (${symbol})` : instrument),
    `${contracts > 0 ? 'buy' : 'sell'} ${Math.abs(contracts).toLocaleString('en-US')}`,
    String(multiplier),
    strike === undefined ? '' : Math.abs(strike) < 1 ? `${counts.format(100 * strike)}%` : amounts.format(strike),
    expiry,
    amounts.format(price),
    amounts.format(cost),
  ]);
  const header = ['instrument', 'contracts', 'multiplier', 'strike', 'expiry', 'price', 'cost'];
  const used = (_: string, column: number): boolean => rows.some((row) => row[column] !== '');
  const shown = [header, ...rows].map((row) => row.filter(used));
  return `${table(shown, 0, 'right')}They cost ${amounts.format(costs)}, and leave ${amounts.format(cash)} in cash.\n`;
}

function describeGreeks({ liability, unseen, before, after, baseline }: OrderAdvice): string {
  const byAsset = (name: 'delta' | 'gamma' | 'vega'): [string, (greeks: Greeks) => number | undefined][] =>
    Object.keys(before[name]).map((asset) => [`${name} ${printable(asset)}`, (greeks) => greeks[name][asset]]);
  const figures: ReturnType<typeof byAsset> = [
    ['value', ({ value }) => value],
    ...byAsset('delta'),
    ...byAsset('gamma'),
    ...byAsset('vega'),
    ['rho', ({ rho }) => rho],
    ['theta', ({ theta }) => theta],
  ];
  const columns = Object.entries({
    liability,
    '±': liability?.standardErrors,
    'of it unseen': unseen,
    'hedge before': before,
    'hedge after': after,
    [`after ${printable(baseline?.type ?? '')}`]: baseline?.after,
  }).filter((column): column is [string, Greeks] => column[1] !== undefined);
  const rows = figures.map(([name, read]) => {
    const values = columns.map(([, greeks]) => read(greeks) ?? 0);
    // A difference of equal values leaves a few digits of noise.
    const noise = 1e-9 * Math.max(...columns.map(([, { value }]) => Math.abs(value)));
    return [name, ...values.map((value) => figure(Math.abs(value) < noise ? 0 : value))];
  });
  return (
    table([['', ...columns.map(([name]) => name)], ...rows], 0, 'right') +
    'For +1% of an index, +1 point of volatility, +1 basis point and a day. A full hedge equals the liability.\n'
  );
}

function describeTraining({ trainAgain: { reasons, by } }: OrderAdvice): string {
  if (reasons.length > 0)
    return 'Train again now: today lies outside what the policy was trained on. See the warnings.';
  return `Today is within what the policy was trained on. Train again ${by ? `by ${by}, or sooner ` : ''}if this command warns.`;
}

/** What `longhedge hedge --holdings` prints. */
export function describeOrders(advice: OrderAdvice): string {
  const { on, start, wealth, baseline } = advice;
  return [
    `Orders for ${on}, from holdings worth ${amounts.format(wealth)} and the policy of ${start}\n`,
    describeTrades(advice),
    ...(baseline ? [`What ${printable(baseline.type)} would trade\n${describeTrades(baseline)}`] : []),
    describeGreeks(advice),
    paragraph(describeTraining(advice)),
  ].join('\n');
}
