import type { BareJob } from './protocol.js';

const STOCK: BareJob = {
  spot: 100,
  rate: 0.03,
  drift: 0.1,
  volatility: 0.15,
  years: 10,
  rebalancesPerYear: 1,
  instruments: [{ type: 'underlying' }],
  capital: 17.7,
  units: [24, 24],
  batch: 1000,
  learningRate: 0.01,
};

export const CASES = {
  'stock-10': STOCK,
  'options-10': {
    ...STOCK,
    instruments: [
      ...[1, 1.1, 1.2].map((moneyness) => ({ type: 'call' as const, moneyness })),
      ...[1, 0.9, 0.8].map((moneyness) => ({ type: 'put' as const, moneyness })),
    ],
  },
  'stock-120': { ...STOCK, rebalancesPerYear: 12 },
} satisfies Record<string, BareJob>;

export type CaseName = keyof typeof CASES;

/** The case that is also scaled up and evaluated. */
export const BASE_CASE = 'stock-10' satisfies CaseName;

export const SCALED_JOBS = {
  paths: { ...STOCK, batch: 10 * STOCK.batch },
  steps: { ...STOCK, rebalancesPerYear: 10 * STOCK.rebalancesPerYear },
} satisfies Record<string, BareJob>;

export const EVALUATION_PATHS = 1_000_000;
