import type { Problem } from '../problem.js';
import type { Attribution, Greeks, Revaluation } from '../revaluation.js';

/** Answers with made-up figures of the right form. */
export function standInRevaluation({ market, instruments }: Problem): Revaluation {
  const names = market.assetNames ?? ['underlying'];
  const greeks = (size: number): Greeks => {
    const byAsset = Object.fromEntries(names.map((name) => [name, size]));
    return { value: size, delta: byAsset, gamma: byAsset, vega: byAsset, rho: size, keyRho: { 1: size }, theta: size };
  };
  const attribution: Attribution = {
    earlier: 6,
    today: 7,
    change: 1,
    parts: [
      { cause: 'index', asset: names[0], change: 0.75, estimate: 0.7 },
      { cause: 'unexplained', change: 0.25 },
    ],
  };
  const sampling = { paths: 1024, contractPaths: 0 };
  return {
    greeks: async () => ({ ...greeks(6), standardErrors: greeks(0.1), ...sampling }),
    holdingsGreeks: () => greeks(5),
    shocks: async ({ moves, holdings }) =>
      moves.map((move) => ({ ...move, liability: 2, standardError: 0.1, ...(holdings && { hedge: 1, net: -1 }) })),
    attribute: async ({ holdings }) => ({
      liability: attribution,
      ...(holdings && { hedge: attribution }),
      ...sampling,
    }),
    firstHoldings: async () => ({ cash: 6, positions: instruments.map((_, instrument) => ({ instrument, units: 1 })) }),
  };
}
