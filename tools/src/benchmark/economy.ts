import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Results, TrainResult } from '@longhedge/core';
import type { Arena } from './arena.js';
import { timeRun } from './command-line.js';

const UPDATES = 150;
const stocks = { type: 'black-scholes', drift: 0.06, volatility: 0.16 };
const GMMB = { type: 'gmmb', years: 10, fee: 0.015 };

/** The same contract on one grid: in plain Black-Scholes, and with Hull-White rates, two assets and three instruments. */
const MARKETS = {
  plain: { market: { ...stocks, rate: 0.03 }, claim: GMMB, instruments: [{ type: 'underlying' }] },
  economy: {
    market: {
      type: 'economy',
      curve: { zeroRates: { 1: 0.02, 10: 0.035 } },
      rates: { type: 'hull-white', meanReversion: 0.08, volatility: 0.012 },
      assets: { stocks: { ...stocks, dividendYield: 0.02 }, abroad: { ...stocks, volatility: 0.22 } },
      correlations: { stocks: { rates: -0.2, abroad: 0.6 } },
    },
    claim: { ...GMMB, fund: { weights: { stocks: 0.6, abroad: 0.4 } } },
    instruments: [{ type: 'future' }, { type: 'future', asset: 'abroad' }, { type: 'bond', tenor: 10 }],
  },
};

/** Seconds for one update, one for each round. */
export type EconomyResult = Readonly<Record<keyof typeof MARKETS, number[]>>;

/** Times the training of each in turn, monthly and without a baseline, as the other cases are. */
export function timeEconomy(arena: Arena, rounds: number): EconomyResult {
  const samples: EconomyResult = { plain: [], economy: [] };
  for (let round = 0; round < rounds; round++) {
    for (const name of ['plain', 'economy'] as const) {
      const { market, claim, instruments } = MARKETS[name];
      const folder = arena.folder();
      const file = join(folder, 'benchmark.yaml');
      const train = { updates: UPDATES, validationPaths: 64, validateEvery: UPDATES };
      const hedge = { rebalancesPerYear: 12, capital: 0, instruments };
      writeFileSync(
        file,
        JSON.stringify({ market, claim, hedge, policy: { type: 'lstm', baseline: 'none' }, steps: { train } }),
      );
      timeRun(file, folder);
      const { runs } = JSON.parse(readFileSync(join(folder, 'out/results.json'), 'utf8')) as Results;
      samples[name].push((runs[0].steps.train as unknown as TrainResult).seconds / UPDATES);
    }
  }
  return samples;
}
