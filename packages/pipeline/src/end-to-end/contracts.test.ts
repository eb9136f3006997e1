import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runPipeline } from '../index.js';

const out = mkdtempSync(join(tmpdir(), 'longhedge-contracts-'));
afterAll(() => rmSync(out, { recursive: true, force: true }));

testNeeding('the reference data', sharedFolder)(
  'by default the fair fee of a gmwb is within a basis point of the exact one',
  async () => {
    const exact = JSON.parse(readFileSync(`${sharedFolder}/reference/exact.json`, 'utf8')).gmwb.fairFee;
    const pipeline = {
      market: { type: 'black-scholes', spot: 100, rate: 0.05, drift: 0.08, volatility: 0.2 },
      claim: { type: 'gmwb', years: 10, withdrawalsPerYear: 4 },
      hedge: { rebalancesPerYear: 4, instruments: [{ type: 'underlying' }] },
      steps: { price: {} },
    };
    const { price } = (await runPipeline(pipeline, { out })).runs[0].steps;
    expect(Math.abs(price.fairFee - exact)).toBeLessThan(1e-4);
    expect(price.standardErrors.fairFee).toBeLessThan(0.25e-4);
  },
  120_000,
);
