import type { HedgeAdvice } from '../commands/hedge/hedge.js';
import { printable } from '../base/text.js';
import { table } from './format.js';

export const amounts = new Intl.NumberFormat('en-US', {
  minimumFractionDigits: 2,
  maximumFractionDigits: 2,
  signDisplay: 'negative',
});
export const counts = new Intl.NumberFormat('en-US', {
  minimumFractionDigits: 4,
  maximumFractionDigits: 4,
  signDisplay: 'negative',
});

function tradeOf(trade: number): string {
  const size = counts.format(Math.abs(trade));
  return size === counts.format(0) ? 'none' : `${trade > 0 ? 'buy' : 'sell'} ${size}`;
}

/** What `longhedge hedge` prints. */
export function describeAdvice(advice: HedgeAdvice): string {
  const { date, priceDate, positions, levels, nextRebalancing } = advice;
  const options = positions.some(({ strike, expiry }) => strike !== undefined || expiry !== undefined);
  const rows = positions.map(({ instrument, units, held, trade, price, strike, expiry = '' }) => [
    printable(instrument),
    counts.format(units),
    counts.format(held),
    tradeOf(trade),
    amounts.format(price),
    ...(options ? [strike === undefined ? '' : amounts.format(strike), expiry] : []),
  ]);
  const faces = positions.flatMap(({ instrument, face }) =>
    face === undefined ? [] : `A unit of ${printable(instrument)} is on ${amounts.format(face)} of money instead.\n`,
  );
  const header = ['instrument', 'hold', 'held', 'trade', 'price', ...(options ? ['strike', 'expiry'] : [])];
  const states = Object.entries({ ...advice.claimStates, ...advice.marketStates }).map(([name, value]) =>
    Object.hasOwn(levels, name)
      ? [`${printable(name)} (index at ${amounts.format(levels[name])})`, amounts.format(value)]
      : [printable(name), (advice.amounts.includes(name) ? amounts : counts).format(value)],
  );
  const facts = [
    ['portfolio before trading', amounts.format(advice.wealth)],
    ...(advice.costs > 0 ? [['trading costs', amounts.format(advice.costs)]] : []),
    ['cash after trading', amounts.format(advice.cash)],
    ...states,
    ['next rebalancing', nextRebalancing ?? 'none'],
    ['maturity', advice.maturity],
  ];
  return [
    `Contract of ${amounts.format(advice.notional)} from ${advice.start}, as of ${advice.on}\n` +
      `Last rebalancing: ${date}, with the index at ${amounts.format(advice.price)}` +
      `${priceDate === date ? '' : ` (the price of ${priceDate})`}\n`,
    table([header, ...rows], 0, 'right'),
    table(facts, 0, 'right'),
    `A unit is worth 1 of money for each point of the index. Interest ${options ? "and option prices are the model's" : "is the model's"}.\n${faces.join('')}`,
  ].join('\n');
}
