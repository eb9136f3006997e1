import type { Budget } from './protocol.js';

export interface QualityCase {
  /** All of a pipeline but its steps. The policy and the loss are the defaults. */
  readonly pipeline: object;
  /** The RMSE to reach is `share` of that of the policy `of`, on the same test paths. */
  readonly goal: { readonly of: string; readonly share: number };
  readonly testPaths: number;
  /** The training paths that are prepared for JAX. It goes round them again if it needs more. */
  readonly peerPaths: number;
  /** Each side's best settings in a search on another seed; tools/peers/README.md has its grid. */
  readonly ours: Omit<Budget, 'updates'>;
  readonly jax: Omit<Budget, 'updates'>;
}

const NEAR_OPTIMUM = { of: 'variance-optimal', share: 1.02 };
const RATCHET = { type: 'ratchet-gmmb', years: 10 };
const STOCK = { spot: 100, rate: 0.03, drift: 0.1, volatility: 0.15 };
const JUMPS = { jumpIntensity: 0.1, jumpMean: -0.2, jumpVolatility: 0.15, riskAversion: -1.5 };
const SIX_OPTIONS = [
  ...[1, 1.1, 1.2].map((moneyness) => ({ type: 'call', moneyness })),
  ...[1, 0.9, 0.8].map((moneyness) => ({ type: 'put', moneyness })),
];

/** Each capital is the claim's risk-neutral price, so that no time goes on pricing. */
export const QUALITY_CASES = {
  easy: {
    pipeline: {
      market: { type: 'black-scholes', ...STOCK },
      claim: RATCHET,
      hedge: { capital: 17.7, instruments: [{ type: 'underlying' }] },
    },
    goal: NEAR_OPTIMUM,
    testPaths: 200_000,
    peerPaths: 2 ** 17,
    ours: { batch: 128, learningRate: 0.08 },
    jax: { batch: 128, learningRate: 0.04 },
  },
  hard: {
    pipeline: {
      market: { type: 'merton', ...STOCK, ...JUMPS },
      claim: RATCHET,
      hedge: { capital: 25.3, instruments: SIX_OPTIONS },
    },
    goal: NEAR_OPTIMUM,
    testPaths: 200_000,
    peerPaths: 2 ** 21,
    ours: { batch: 512, learningRate: 0.02 },
    jax: { batch: 1024, learningRate: 0.01 },
  },
  annuity: {
    pipeline: {
      market: {
        type: 'economy',
        curve: { zeroRates: { 1: 0.02, 5: 0.03, 10: 0.035, 30: 0.04 } },
        rates: { type: 'hull-white', meanReversion: 0.08, volatility: 0.012 },
        assets: { stocks: { type: 'black-scholes', spot: 100, drift: 0.06, volatility: 0.16, dividendYield: 0.02 } },
        correlations: { stocks: { rates: -0.2 } },
      },
      claim: { type: 'gmmb', years: 10, fee: 0.015 },
      hedge: {
        rebalancesPerYear: 4,
        capital: -5.02,
        instruments: [{ type: 'underlying' }, { type: 'bond', tenor: 10 }],
      },
    },
    goal: { of: 'greeks', share: 0.9 },
    testPaths: 30_000,
    peerPaths: 2 ** 15,
    ours: { batch: 128, learningRate: 0.08 },
    jax: { batch: 128, learningRate: 0.04 },
  },
} satisfies Record<string, QualityCase>;

export type QualityCaseName = keyof typeof QUALITY_CASES;
