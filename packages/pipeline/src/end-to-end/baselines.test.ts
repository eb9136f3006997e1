import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { EvaluateResult } from '@longhedge/core';
import { runPipeline } from '../index.js';

const diffusion = { spot: 100, rate: 0.03, drift: 0.1, volatility: 0.15 };
const jumps = { jumpIntensity: 0.1, jumpMean: -0.2, jumpVolatility: 0.15, riskAversion: -1.5 };

/** The paper's markets, with the rounded risk-neutral price at which the reference gives the optimal RMSE. */
const MARKETS = {
  bsm: { market: { type: 'black-scholes', ...diffusion }, price: 17.7 },
  mjd: { market: { type: 'merton', ...diffusion, ...jumps }, price: 25.3 },
};

const options = (calls: number[], puts: number[]) => [
  ...calls.map((moneyness) => ({ type: 'call', moneyness })),
  ...puts.map((moneyness) => ({ type: 'put', moneyness })),
];

const HEDGES = {
  'stock-yearly': { rebalancesPerYear: 1, instruments: [{ type: 'underlying' }] },
  'stock-monthly': { rebalancesPerYear: 12, instruments: [{ type: 'underlying' }] },
  'two-options': { rebalancesPerYear: 1, instruments: options([1], [1]) },
  'six-options': { rebalancesPerYear: 1, instruments: options([1, 1.1, 1.2], [1, 0.9, 0.8]) },
};

const out = mkdtempSync(join(tmpdir(), 'longhedge-baselines-'));
afterAll(() => rmSync(out, { recursive: true, force: true }));

describe.each(Object.entries(MARKETS))('in the market %s', (name, { market, price }) => {
  testNeeding('the reference data', sharedFolder)(
    'the local-risk capitals, and the RMSEs of both quadratic hedges, are the exact ones',
    async () => {
      const exact = JSON.parse(readFileSync(`${sharedFolder}/reference/exact.json`, 'utf8'))[name].hedges;
      const pipeline = {
        market,
        claim: { type: 'ratchet-gmmb', years: 10 },
        steps: { train: {}, evaluate: { paths: 100_000 } },
        matrix: {
          hedge: Object.fromEntries(Object.entries(HEDGES).map(([label, hedge]) => [label, { hedge }])),
          method: {
            local: { policy: { type: 'local-risk' }, hedge: { capital: 'local-risk' } },
            optimal: { policy: { type: 'variance-optimal' }, hedge: { capital: price } },
          },
        },
      };
      const { runs } = await runPipeline(pipeline, { out: join(out, name) });

      expect(runs.map(({ status, error }) => error ?? status)).toEqual(new Array(8).fill('done'));
      const misses = runs.flatMap(({ id, labels, capital = NaN, steps }) => {
        const { localRiskCapital, localRiskRmse, optimalRmse } = exact[labels.hedge];
        const [exactCapital, exactRmse] =
          labels.method === 'local' ? [localRiskCapital, localRiskRmse] : [price, optimalRmse];
        const { rmse, standardErrors } = steps.evaluate as unknown as EvaluateResult;
        const agrees = Math.abs(capital - exactCapital) < 0.03 && Math.abs(rmse - exactRmse) < 4 * standardErrors.rmse;
        return agrees ? [] : [{ id, capital, exactCapital, rmse, exactRmse, standardError: standardErrors.rmse }];
      });
      expect(misses).toEqual([]);
    },
  );
});
