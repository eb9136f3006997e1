import {
  ASSET_PROPERTY,
  defineClaim,
  findAsset,
  type ClaimPaths,
  type Grid,
  type Paths,
  type ReducedClaim,
} from '@longhedge/core';
import { TERM_PROPERTIES, termInYears } from './term.js';

/** Whether the guarantee locks in the price of `date`: on anniversaries, but never at maturity. */
function ratchets(date: number, grid: Grid): boolean {
  return date % grid.stepsPerYear === 0 && date < grid.steps;
}

function evaluate(asset: number, { grid, count, prices }: Paths, { cashFlows, states }: ClaimPaths): void {
  const price = prices[asset];
  const ratchet = states.ratchet;
  for (let path = 0; path < count; path++) ratchet[path] = price[path];
  for (let date = 1; date <= grid.steps; date++) {
    const row = date * count;
    if (ratchets(date, grid)) {
      for (let i = row; i < row + count; i++) ratchet[i] = Math.max(ratchet[i - count], price[i]);
    } else {
      ratchet.copyWithin(row, row - count, row);
    }
  }
  const maturity = grid.steps * count;
  for (let i = maturity; i < maturity + count; i++) cashFlows[i] = Math.max(ratchet[i] - price[i], 0);
}

/** In x = log(Z / S). */
const reduced: ReducedClaim = {
  state: 'ratchet',
  initial: 0,
  advance: (x, logReturn, date, grid) => (ratchets(date, grid) ? Math.max(x - logReturn, 0) : x - logReturn),
  cashFlow: (x, date, grid) => (date === grid.steps ? Math.max(Math.expm1(x), 0) : 0),
};

/**
 * A guaranteed minimum maturity benefit with a yearly ratchet. It pays max(Z − S, 0) at maturity, where Z is the
 * highest price on date 0 and on the anniversaries before maturity.
 */
export const ratchetGmmb = defineClaim({
  type: 'ratchet-gmmb',
  description: 'Pays at maturity the shortfall of the price below its highest value on an earlier anniversary.',
  supports: ['random-rates', 'dividends'],
  schema: { properties: { ...TERM_PROPERTIES, asset: ASSET_PROPERTY } },
  create({ asset, ...term }, { market }) {
    const { index } = findAsset(market, asset);
    return {
      years: termInYears(term),
      frequency: 1,
      asset: index,
      states: [{ name: 'ratchet', scale: 'level' }],
      evaluate: (paths, into) => evaluate(index, paths, into),
      reduced: index > 0 ? undefined : reduced,
    };
  },
});
