import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { erfc } from '@longhedge/core';
import { runPipeline } from '../../index.js';
import { mistakesOf, study } from '../../pipeline.fixture.js';
import { ABROAD, PUT, RATES, STOCKS } from './economy.fixture.js';

const MONTHS = [...Array(26).keys()];
const monthEnd = (n) => new Date(Date.UTC(2007, n + 6, 0)).toISOString().slice(0, 10);
const price = (n) => 100 * Math.exp(0.03 * Math.sin(n * n) - 0.01 * n - 0.05 * Math.min(Math.max(n - 14, 0), 3));
const rate = (n) => 0.03 + 0.003 * Math.sin(n) - 0.0003 * n;
const table = (header, row, months = MONTHS) => [header, ...months.map((n) => `${monthEnd(n)},${row(n)}`)].join('\n');
const CURVES = (months) => table('Date,1 Yr,10 Yr', (n) => [rate(n), rate(n)].map((r) => r.toFixed(9)), months);

const FILES = {
  'prices.csv': table('Date,abroad,stocks', (n) => [(50 + n).toFixed(6), (7 * price(n)).toFixed(6)]),
  'curves.csv': CURVES(),
  'late.csv': CURVES(MONTHS.slice(1)),
  'short.csv': CURVES(MONTHS.slice(0, 9)),
  'dividends.csv': table('Date,Dividend yield', () => '2.0%'),
};
const MARKET = { type: 'economy', curve: 0.03, rates: RATES, assets: { stocks: STOCKS, abroad: ABROAD } };
const curves = { file: 'curves.csv', kind: 'zero', unit: 'decimal', compounding: 'continuous' };
const STEP = {
  file: 'prices.csv',
  to: monthEnd(24),
  assets: { abroad: {}, stocks: { dividends: { file: 'dividends.csv' } } },
  curves,
  baselines: ['none'],
};

const textOf = (step, changes) =>
  JSON.stringify({
    market: MARKET,
    claim: PUT,
    hedge: { capital: 8, rebalancesPerYear: 12, instruments: [{ type: 'underlying' }, { type: 'bond', tenor: 2 }] },
    policy: { type: 'greeks' },
    steps: { backtest: { ...STEP, ...step } },
    ...changes,
  });

async function backtested(step, changes) {
  const { file, out } = study(textOf(step, changes), FILES);
  const [run] = (await runPipeline(file, { out, threads: 1 })).runs;
  expect(run.error).toBeUndefined();
  return { ...run.steps.backtest, warnings: (run.warnings ?? []).join('\n'), out };
}

/** The put under Hull and White's rates, which are independent of the price. */
function put(n) {
  const years = (24 - n) / 12;
  if (years === 0) return Math.max(100 - price(n), 0);
  const { meanReversion: a, volatility } = RATES;
  const fromRates = (volatility / a) ** 2 * (years + (2 * Math.expm1(-a * years) - Math.expm1(-2 * a * years) / 2) / a);
  const deviation = Math.sqrt(0.16 ** 2 * years + fromRates);
  const [held, owed] = [price(n) * Math.exp(-0.02 * years), 100 * Math.exp(-rate(n) * years)];
  const d = Math.log(held / owed) / deviation + deviation / 2;
  return (owed * erfc((d - deviation) / Math.SQRT2) - held * erfc(d / Math.SQRT2)) / 2;
}

test("the months follow the put's closed form, add up to the error, and are reported with the crisis apart", async () => {
  const { effectiveness, errors, baselines, sources, warnings, out } = await backtested();
  const { byMonth, crises, calm } = effectiveness;
  expect(byMonth.map(({ month }) => month)).toEqual(MONTHS.slice(1, 25).map((n) => monthEnd(n).slice(0, 7)));
  const growth = (n) => Math.exp(rate(n) / 12);
  // The regression's value is good to about 1% of the put's.
  byMonth.forEach(({ liabilityChange }, n) =>
    expect(Math.abs(liabilityChange - (put(n + 1) - put(n) * growth(n)))).toBeLessThan(0.2),
  );
  const gained = byMonth.reduce((sum, { hedgeGain }, n) => sum * growth(n) + hedgeGain, 0);
  expect(baselines.none.errors[0] - gained).toBeCloseTo(errors[0], 6);

  const autumn = byMonth.filter(({ month }) => month >= '2008-09' && month <= '2008-11');
  const total = (key) => autumn.reduce((sum, each) => sum + each[key], 0);
  expect(autumn.every(({ liabilityChange }) => liabilityChange > 0)).toBe(true);
  expect(crises).toMatchObject([
    { months: 3, offset: expect.closeTo(total('hedgeGain') / total('liabilityChange'), 12) },
  ]);
  expect(calm.months).toBe(21);
  expect(calm.varianceRemoved).toBeGreaterThan(0.95);
  expect(baselines.none.effectiveness.all).toMatchObject({ offset: 0, varianceRemoved: 0 });
  expect(sources.map(({ kind, asset }) => [kind, asset])).toEqual([
    ['prices', 'abroad'],
    ['dividends', 'stocks'],
    ['curves', undefined],
  ]);
  expect(warnings).toBe('');
  const report = readFileSync(join(out, 'report.html'), 'utf8');
  expect(report).toContain('autumn 2008 (2008-09 to 2008-11)');
  expect(report).not.toContain('Interest is at the rate of the model');
});

test('it says which windows a file does not cover, and what real curves do not reach', async () => {
  const step = {
    to: monthEnd(25),
    curves: { ...curves, file: 'late.csv' },
    crises: { old: { from: '1987-10', to: '1987-10' } },
  };
  const result = await backtested(step, { market: { ...MARKET, rates: undefined }, policy: { type: 'none' } });
  expect(result).toMatchObject({ starts: [monthEnd(1)], skippedWindows: 1, effectiveness: { crises: [] } });
  expect(result.warnings).toMatch(/late.csv has nothing on or shortly before one of their dates, such as 2007-06-30/);
  expect(result.warnings).toMatch(/do not see the real curve[^]*the crisis "old" lies outside/);
});

test.each([
  [{ curves: undefined }, /does not show how they moved; give a history of curves/],
  [{ curves: { ...curves, file: 'short.csv' } }, /short.csv has nothing on or shortly before 2008-04-30/],
  [{ curves: { ...curves, units: 'decimal' } }, /curves.units/],
  [{ assets: { stocks: { column: 3 } } }, /assets: lacks the market's asset abroad/],
  [{ assets: { stocks: {}, abroad: {}, bonds: { column: 2 } } }, /abroad and bonds would both take "abroad"/],
  [{ assets: { stocks: {}, bonds: { column: 2 } } }, /assets.bonds: the market has no asset "bonds"/],
  [{ assets: { stocks: { colum: 3 }, abroad: {} } }, /assets.stocks.colum/],
  [{ dividends: { file: 'dividends.csv' } }, /dividends: belongs to one asset/],
  [{ crises: { slump: { from: '2008-11', to: '2008-09' } } }, /crises.slump.to: .*is before its first month/],
  [{ crises: { slump: { from: '2008-09-15', to: '2008-11' } } }, /crises.slump.from/],
])('a mistake is named before anything runs: %j', async (step, message) => {
  expect(await mistakesOf(textOf(step), [], FILES)).toEqual([expect.stringMatching(message)]);
});
