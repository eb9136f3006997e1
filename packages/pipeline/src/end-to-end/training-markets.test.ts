import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runPipeline } from '../index.js';
import { mistakes, resultOf, written } from './economy/economy.fixture.js';

const market = { type: 'black-scholes', rate: 0.03, drift: 0.05, volatility: 0.15 };
const run = (train) => ({
  market,
  policy: { type: 'mlp', units: [4] },
  steps: { train: { updates: 2, batch: 64, validationPaths: 32 * 640, ...train } },
});

describe('training across weighted markets', () => {
  const unhedgedLoss = async (markets) => (await resultOf(run({ markets }))).baseline.unhedgedLoss;

  test('takes its paths from each in proportion', async () => {
    // Without volatility the put pays a sure amount, and the capital of 5 grows at the rate.
    const loss = (drift) => (100 * (1 - Math.exp(2 * drift)) - 5 * Math.exp(0.06)) ** 2;
    const markets = { a: { volatility: 0, drift: -0.1, weight: 3 }, b: { volatility: 0, drift: -0.3 } };
    expect((await unhedgedLoss(markets)) / (0.75 * loss(-0.1) + 0.25 * loss(-0.3))).toBeCloseTo(1, 6);
  });

  test("is the plain training when they are all the run's own", async () => {
    expect(await unhedgedLoss({ one: null, other: { weight: 5 } })).toBe(await unhedgedLoss(undefined));
  });

  test.each([
    [{ markets: { a: { volatilty: 0.2 } } }, /markets\.a\.volatilty: unknown key/],
    [{ markets: { a: {}, b: { weight: 1000 } } }, /markets\.a\.weight: .*gets none/],
    [{ markets: { a: { weight: 0 } } }, /markets\.a\.weight: must be/],
    [{ markets: [{ volatility: 0.2 }] }, /markets: must be a mapping/],
    [{ markets: { a: {} }, ranges: { drift: [0, 0.1] } }, /either ranges or markets/],
  ])('refuses %j', async (train, message) => {
    expect(await mistakes(run(train))).toEqual([expect.stringMatching(message)]);
  });

  test('may fit one to a file, whose digest the results and the report state', async () => {
    const { file, folder, out } = written(run({ markets: { fitted: { fit: { file: 'prices.csv' } } } }));
    const [{ settings, provenance }] = (await runPipeline(file, { out, threads: 1 })).runs;
    expect(settings.steps.train.markets.fitted.volatility).not.toBe(market.volatility);
    const digest = createHash('sha256')
      .update(readFileSync(join(folder, 'prices.csv')))
      .digest('hex');
    expect(provenance.files).toEqual([{ name: 'prices.csv', digest }]);
    const report = readFileSync(join(out, 'report.html'), 'utf8');
    for (const text of [digest, provenance.settings, `longhedge ${provenance.version}`]) expect(report).toContain(text);
  });
});
