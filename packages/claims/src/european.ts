import { ASSET_PROPERTY, defineClaim, findAsset } from '@longhedge/core';
import { TERM_PROPERTIES, termInYears } from './term.js';

/** A sold European option. It pays max(S − K, 0) for a call, or max(K − S, 0) for a put, at maturity. */
export const european = defineClaim({
  type: 'european',
  description: 'A European call or put on the underlying, which the hedger has sold.',
  supports: ['random-rates', 'dividends'],
  schema: {
    properties: {
      option: { type: 'string', enum: ['call', 'put'], description: 'Whether it is a call or a put.' },
      strike: {
        type: 'number',
        description: "The strike, in money like the market's spot.",
        minimum: 1e-9,
        maximum: 1e12,
      },
      ...TERM_PROPERTIES,
      asset: ASSET_PROPERTY,
    },
    required: ['option', 'strike'],
  },
  create({ option, strike, asset, ...term }, { market }) {
    const { index, spot } = findAsset(market, asset);
    const sign = option === 'call' ? 1 : -1;
    return {
      years: termInYears(term),
      asset: index,
      states: [{ name: 'strike', scale: 'level' }],
      evaluate({ grid, count, prices }, { cashFlows, states }): void {
        const price = prices[index];
        const maturity = grid.steps * count;
        states.strike.fill(strike);
        for (let i = maturity; i < maturity + count; i++) cashFlows[i] = Math.max(sign * (price[i] - strike), 0);
      },
      // In x = log(K / S).
      reduced:
        index > 0
          ? undefined
          : {
              state: 'strike',
              initial: Math.log(strike / spot),
              advance: (x, logReturn) => x - logReturn,
              cashFlow: (x, date, grid) => (date === grid.steps ? Math.max(-sign * Math.expm1(x), 0) : 0),
            },
    };
  },
});
