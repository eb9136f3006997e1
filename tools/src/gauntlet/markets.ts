import type { Block } from '@longhedge/core';
import { rounded, type Sampler } from './sampler.js';

export const SPOT = 100;

/** The parameters of each model, beside its spot, rate and drift, that give it about this volatility. */
const MODELS = {
  'black-scholes': (_: Sampler, volatility: number) => ({ volatility }),
  merton: (draw: Sampler, volatility: number) => ({ volatility, ...normalJumps(draw) }),
  kou: (draw: Sampler, volatility: number) => ({
    volatility,
    jumpIntensity: draw.uniform(0.2, 1),
    upProbability: draw.uniform(0.2, 0.4),
    upJumpMean: draw.uniform(0.03, 0.06),
    downJumpMean: draw.uniform(0.05, 0.1),
  }),
  heston: randomVariance,
  bates: (draw: Sampler, volatility: number) => ({ ...randomVariance(draw, volatility), ...normalJumps(draw) }),
  'regime-switching': (draw: Sampler, volatility: number) => {
    const [onset, recovery] = [draw.integer(2, 5), draw.integer(10, 25)];
    const transitions = [
      [100 - onset, onset],
      [recovery, 100 - recovery],
    ];
    return {
      volatilities: [rounded(0.8 * volatility), rounded(1.6 * volatility)],
      transitions: transitions.map((row) => row.map((percent) => percent / 100)),
    };
  },
  'gjr-garch': (draw: Sampler, volatility: number) => ({
    stepsPerYear: 12,
    longRunVariance: rounded(volatility ** 2),
    shockWeight: draw.uniform(0.02, 0.06),
    leverageWeight: draw.uniform(0.05, 0.15),
    varianceWeight: draw.uniform(0.7, 0.8),
  }),
};

export type Model = keyof typeof MODELS;
export const ECONOMIES = ['dividends', 'random rates', 'two assets'] as const;
export type MarketKind = Model | (typeof ECONOMIES)[number];
export const MARKET_KINDS: readonly MarketKind[] = [...(Object.keys(MODELS) as Model[]), ...ECONOMIES];

export interface DrawnMarket {
  readonly block: Block;
  /** About the level of the curve. */
  readonly rate: number;
  /** The names of the assets, where there are several. */
  readonly assets?: readonly [string, string];
  readonly hasRandomRates?: boolean;
}

function normalJumps(draw: Sampler): object {
  return {
    jumpIntensity: draw.uniform(0.05, 0.3),
    jumpMean: draw.uniform(-0.2, -0.05),
    jumpVolatility: draw.uniform(0.05, 0.15),
    riskAversion: draw.next('jump premium', [1, -1.5]),
  };
}

function randomVariance(draw: Sampler, volatility: number): object {
  return {
    variance: rounded(volatility ** 2),
    longRunVariance: rounded(volatility ** 2),
    meanReversion: draw.uniform(1, 3),
    volOfVariance: draw.uniform(volatility, 2 * volatility),
    correlation: draw.uniform(-0.8, -0.3),
  };
}

/** A market without its rate. `growth` is that of the price under the pricing measure. */
function drawAsset(draw: Sampler, type: Model, volatility: number, growth: number): Block {
  const sharpeRatio = draw.uniform(0.1, 0.3);
  const drift = growth + sharpeRatio * volatility;
  const drifts =
    type === 'regime-switching' ? { drifts: [drift + 0.02, drift - 0.1].map(rounded) } : { drift: rounded(drift) };
  return { type, spot: SPOT, ...drifts, ...MODELS[type](draw, volatility) };
}

export function drawMarket(draw: Sampler, kind: MarketKind, volatility: number): DrawnMarket {
  const rate = draw.uniform(0.01, 0.045);
  if (kind in MODELS) return { block: { ...drawAsset(draw, kind as Model, volatility, rate), rate }, rate };

  const asset = (type: Model, own: number): Block => {
    const dividendYield = draw.uniform(0.01, 0.03);
    return { ...drawAsset(draw, type, own, rate - dividendYield), dividendYield };
  };
  const hasTwo = kind === 'two assets';
  const hasRandomRates = kind === 'random rates' || (hasTwo && draw.next('rates with two assets', [true, false]));
  const correlations = {
    ...(hasRandomRates && { rates: draw.uniform(-0.3, 0.3) }),
    ...(hasTwo && { abroad: draw.uniform(0.3, 0.8) }),
  };
  const block = {
    type: 'economy',
    curve: { zeroRates: { 1: rounded(rate - 0.005), 10: rate, 30: rounded(rate + 0.003) } },
    ...(hasRandomRates && {
      rates: { type: 'hull-white', meanReversion: draw.uniform(0.05, 0.15), volatility: draw.uniform(0.005, 0.012) },
    }),
    assets: {
      stocks: asset(draw.next('asset', ['black-scholes', 'black-scholes', 'merton', 'heston']), volatility),
      ...(hasTwo && { abroad: asset('black-scholes', draw.uniform(0.1, 0.35)) }),
    },
    ...(kind !== 'dividends' && { correlations: { stocks: correlations } }),
  };
  return { block, rate, hasRandomRates, assets: hasTwo ? ['stocks', 'abroad'] : undefined };
}
