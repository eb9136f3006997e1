// What someone outside the repository writes: a market, a pipeline that uses it, and a program that prices an option.

export const MARKET = `import { defineMarket } from '@longhedge/core';

export default defineMarket({
  type: 'coin-toss',
  description: 'The price moves up or down by one factor, with even odds.',
  schema: {
    properties: { volatility: { type: 'number', description: 'A yearly decimal.', minimum: 0, maximum: 1 } },
    required: ['volatility'],
  },
  create: ({ volatility }) => ({
    spot: 100,
    discount: () => 1,
    simulate({ grid, count, prices: [prices] }, random) {
      const move = volatility * Math.sqrt(1 / grid.stepsPerYear);
      prices.fill(100, 0, count);
      for (let i = count; i < prices.length; i++) {
        prices[i] = prices[i - count] * (random.uniform() < 0.5 ? 1 - move : 1 + move);
      }
    },
  }),
});
`;

/** The call pays 20 or nothing, so a capital of 10 and half a share replicate it. Unhedged, its RMSE is 10. */
export const UNHEDGED_RMSE = 10;

export function pipelineWith(plugin: string): string {
  return `plugins: ['${plugin}']
market: { type: coin-toss, volatility: 0.2 }
claim: { type: european, option: call, strike: 100, years: 1 }
hedge: { rebalancesPerYear: 1, capital: 10, instruments: [{ type: underlying }] }
policy: { type: mlp, units: [4] }
steps:
  train: { updates: 80, batch: 512 }
  evaluate: { paths: 4000 }
`;
}

/** Valid as JavaScript and as TypeScript. */
export const PRICER = `import { blackScholesOption } from '@longhedge/market-models';

console.log(blackScholesOption({ right: 'call', spot: 100, strike: 100, years: 1, rate: 0, volatility: 0.2 }).price);
`;

/** At the money and with no interest, the price is 100 (2 Φ(0.1) − 1). */
export const PRICE = 7.9655674554;
