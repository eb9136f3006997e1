/** Made-up results of the steps that the terminal and results.csv lay out, with amounts that tell the fields apart. */

const hedge = (size) => ({
  ...{ mean: -size, rmse: 3 * size, semiRmse: 2 * size, worst: 4 * size },
  errors: [4 * size, -6 * size],
  worstWindow: [{ date: '1999-03-01', price: 100, wealth: 1, exposure: 0 }],
});

export const backtest = (size, changes = {}) => ({
  type: 'backtest',
  data: { file: 'index.csv', column: 'Close', from: '1999-03-01', to: '2009-04-01' },
  ...{ windows: 2, independentWindows: 1, skippedWindows: 0, modelPrices: false },
  ...hedge(size),
  starts: ['1999-03-01', '1999-04-01'],
  baselines: { none: hedge(5), delta: hedge(2) },
  ...changes,
});

export const price = (part = 'withdrawals') => ({
  ...{ type: 'price', claim: 2.5e8, standardError: 1e5, paths: 10, instruments: [] },
  ...{ benefits: 3e8, fees: 5e7, parts: { [part]: 2.9e8 }, fairFee: 0.00958 },
  standardErrors: { benefits: 2e5, fees: 3e4, parts: { [part]: 4e5 }, fairFee: 0.00002 },
});

export const EQUAL_RISK = {
  ...{ type: 'equal-risk-price', price: 12, standardError: 0.1, risk: 2, paths: 10, rounds: [12] },
  indifference: { seller: { price: 14, standardError: 0.2 }, buyer: { price: 10, standardError: 0.3 } },
};

export const GROUPED = {
  type: 'train',
  updates: 5,
  seconds: 1,
  approximation: { paths: 8, mean: -1, rmse: 2, claimDeviation: 300 },
};

const figures = { mean: 1, rmse: 3, semiRmse: 2, var: {}, cvar: {} };
const tails = (unit) => ({ hedged: { 0.7: unit, 0.98: 2 * unit }, unhedged: { 0.7: 3 * unit, 0.98: 4 * unit } });

export const ACTUARIAL = {
  ...{ type: 'evaluate', paths: 10, ...figures, worst: 6, exposure: 0.5, standardErrors: figures },
  actuarial: { years: [], cte: tails(10), standardErrors: { cte: tails(1) }, discount: 0.75 },
};

export function runOf(id, steps, policy = 'lstm') {
  const settings = { policy: { type: policy } };
  return { id, labels: {}, status: 'done', engine: 'native', capital: 9, settings, steps };
}
