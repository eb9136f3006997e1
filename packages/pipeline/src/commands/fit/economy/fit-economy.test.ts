import { join } from 'node:path';
import { createRandom } from '@longhedge/core';
import { EigenvalueDecomposition } from 'ml-matrix';
import { parse } from 'yaml';
import { command, settingsOf, study } from '../../../pipeline.fixture.js';
import { fitMarket } from '../fit-market.js';
import { fitCorrelations } from './correlations.js';
import { fitEconomy } from './fit-economy.js';

const TENORS = [1, 2, 5, 10, 30];
const REST = `claim: { type: european, option: put, strike: 100, years: 2 }
steps: { price: { paths: 2000 } }
`;

/**
 * Twelve years of weekdays. The shocks of west and east correlate at 0.7, but east closes first and so takes the shared
 * news a day late. The shocks of west and of the Hull-White rate correlate at −0.4.
 */
function histories() {
  const random = createRandom({ seed: 5, purpose: 'test', block: 0 });
  const step = Math.sqrt(1 / 261);
  let [west, east, rate, news] = [100, 2000, 0, 0];
  const days = Array.from({ length: 4383 }, (_, i) => new Date(Date.UTC(2001, 0, 1 + i)));
  return days
    .filter((day) => day.getUTCDay() % 6 !== 0)
    .map((day) => {
      east *= Math.exp(0.2 * step * (0.7 * news + Math.sqrt(0.51) * random.normal()));
      news = random.normal();
      west *= Math.exp(0.15 * step * news);
      rate += (-0.1 * rate) / 261 + 0.008 * step * (-0.4 * news + Math.sqrt(0.84) * random.normal());
      const zeros = TENORS.map((tenor) => 4 + (100 * rate * (1 - Math.exp(-0.1 * tenor))) / (0.1 * tenor));
      return { date: day.toISOString().slice(0, 10), west, east, zeros };
    });
}
const ROWS = histories();
const csv = (header, cellsOf, rows = ROWS) =>
  [header, ...rows.map((row) => [row.date, ...cellsOf(row)]), ''].join('\n');
const { folder } = study('', {
  'both.csv': csv('Date,West,East', ({ west, east }) => [west, east]),
  '^W.csv': csv('Date,Close', ({ west }) => [west]),
  'rates.csv': csv('Date,Close', ({ east }) => [east], ROWS.filter((_, i) => i % 17 !== 3).reverse()),
  'early.csv': csv('Date,Close', ({ east }) => [east], ROWS.slice(0, 400)),
  'late.csv': csv('Date,Close', ({ east }) => [east], ROWS.slice(-400)),
  'curves.csv': csv(`Date,${TENORS.map((tenor) => `${tenor}Y`)}`, ({ zeros }) => zeros),
  'one-curve.csv': 'Years,Zero rate (%) with annual compounding\n1,2\n10,3.5\n',
});
const at = (name) => join(folder, name);
const CURVES = ['--curves', at('curves.csv'), '--curve-kind', 'zero', '--curve-compounding', 'continuous'];
const expectWithin = (value, truth, error) => expect(Math.abs(value - truth)).toBeLessThan(4 * error);

test('finds the economy that made the histories, and the block runs as printed', async () => {
  const printed = await command('fit', 'economy', at('both.csv'), ...CURVES);
  const fit = JSON.parse((await command('fit', 'economy', at('both.csv'), ...CURVES, '--json')).stdout);
  const { assets, rates, correlations, curve } = fit.market;
  expect(parse(printed.stdout)).toEqual({ market: fit.market });
  expect(printed.stdout).toMatch(/Correlations are measured on 143 monthly changes.*10-year zero rate/);
  expect(fit.warnings).toEqual([]);

  expect(Object.keys(assets)).toEqual(['west', 'east']);
  const { rate, ...alone } = (await fitMarket('black-scholes', at('both.csv'), { column: 'East' })).market;
  expect([rate, assets.east]).toEqual([0.03, { ...alone, dividendYield: 0 }]);
  expect(curve.zeroRates[10]).toBeCloseTo(ROWS.at(-1).zeros[3] / 100, 5);
  expect(rates).toMatchObject({ type: 'hull-white', meanReversion: expect.closeTo(0.1, 4) });
  expectWithin(rates.volatility, 0.008, fit.rates.standardErrors.volatility);
  expectWithin(correlations.west.east, 0.7, fit.measured.standardErrors.west.east);
  expectWithin(correlations.west.rates, -0.4, fit.measured.standardErrors.west.rates);

  const { file, out } = study(printed.stdout + REST);
  expect(await command('run', file, '--out', out, '--threads', '1')).toMatchObject({ status: 0 });
});

test('daily correlations miss what markets share a day apart, and say so', async () => {
  const { measured, warnings } = await fitEconomy('economy', [at('both.csv')], { correlationFrequency: 'daily' });
  expectWithin(measured.correlations.west.east, 0, measured.standardErrors.west.east);
  expect(warnings).toEqual([expect.stringContaining('close at different hours')]);
  const { measured: usual } = await fitEconomy('economy', [at('both.csv')], { frequency: 'daily' });
  expect(usual.frequency).toBe('monthly');
});

test('files with other holidays are lined up by date, and name their assets', async () => {
  const { stdout } = await command('fit', 'black-scholes', at('^W.csv'), at('rates.csv'));
  const [{ market }] = await settingsOf(stdout + REST);
  expect(Object.keys(market.assets)).toEqual(['w', 'rates-2']);
  expectWithin(market.correlations.w['rates-2'], 0.7, 0.51 / Math.sqrt(143));
  expect(stdout).toMatch(/curve: 0.03 +# ASSUMED/);
});

test.each(['merton', 'gjr-garch'])('an economy of %s assets validates as printed', async (model) => {
  const { stdout, stderr } = await command('fit', model, at('both.csv'), '--column', 'West', '--column', '3');
  const [{ market }] = await settingsOf(stdout + REST);
  expect(Object.keys(market.assets)).toEqual(['west', 'east']);
  expect(market.correlations.west.east).toBeGreaterThan(0.5);
  expect(stderr).not.toContain('cannot take a correlation');
});

test('a single curve gives rates that are not random', async () => {
  const { market, warnings } = await fitEconomy('black-scholes', [at('^W.csv')], {
    curves: { file: at('one-curve.csv') },
  });
  expect(Object.keys(market)).toEqual(['type', 'curve', 'assets']);
  expect(market.curve.zeroRates[10]).toBeCloseTo(Math.log(1.035), 6);
  expect(warnings).toEqual([expect.stringContaining('not random')]);
});

test('a short overlap falls back on weekly changes', async () => {
  const { measured, warnings } = await fitEconomy('black-scholes', [at('^W.csv'), at('early.csv')]);
  expect([measured.frequency, warnings]).toEqual(['weekly', [expect.stringContaining('less than three years')]]);
});

test.each([
  [
    ['black-scholes', at('early.csv'), at('late.csv')],
    /dates that all the histories share; early runs from 2001-01-01/,
  ],
  [['black-scholes', at('both.csv')], /choose with `--column`/],
  [['economy', at('both.csv'), '--curves', at('curves.csv')], /give `--curve-kind`.*`--curve-compounding`/],
  [['economy', at('both.csv'), '--curve-unit', 'percent'], /--curves, which is not given/],
  [['economy', at('both.csv'), ...CURVES, '--rates', 'cir'], /those that do are hull-white/],
  [['hull-white', at('curves.csv')], /--curves/],
  [
    ['merton', at('both.csv'), at('both.csv'), ...['1', '2', '3'].flatMap((n) => ['--column', n])],
    /3 columns do not match 2 files/,
  ],
])('refuses with the cause: %#', async (args, message) => {
  expect(await command('fit', ...args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

describe('correlations of shocks', () => {
  const level = (name, values, shockCorrelation = 1) => ({
    name,
    dates: ROWS.map(({ date }) => date),
    values,
    isPrice: true,
    shockCorrelation,
  });
  const [west, east] = ['west', 'east'].map((name) => ROWS.map((row) => Math.log(row[name])));

  test('a holiday that repeats the close is no day of trading', () => {
    const stale = west.map((value, i) => (i % 5 === 2 ? west[i - 1] : value));
    expect(fitCorrelations([level('a', west), level('b', stale)], 'daily').measured.correlations.a.b).toBe(1);
  });

  test('are raised for what dilutes them, as far as the matrix stays valid', () => {
    const mild = fitCorrelations([level('a', west, 0.9), level('b', east)]);
    expect([mild.correlations.a.b, mild.warnings]).toEqual([
      expect.closeTo(mild.measured.correlations.a.b / 0.9, 3),
      [],
    ]);
    const {
      correlations: { a, b },
      warnings,
    } = fitCorrelations([
      level('a', west),
      level('b', east, 0.5),
      level(
        'c',
        west.map((x, i) => x - east[i] / 2),
      ),
    ]);
    const { realEigenvalues } = new EigenvalueDecomposition([
      [1, a.b, a.c],
      [a.b, 1, b.c],
      [a.c, b.c, 1],
    ]);
    expect(Math.min(...realEigenvalues)).toBeGreaterThan(0);
    expect(warnings).toEqual([expect.stringContaining('the shocks cannot make up')]);
  });
});

testNeeding('the reference data', sharedFolder)(
  'four real indices correlate as over a month, not as over a day',
  async () => {
    const file = join(sharedFolder, 'data/prices/spx_dax_ftse_nikkei_1994_2018.csv');
    const { market, measured } = await fitEconomy('economy', [file]);
    // The reference values are of every 21st row, which is another sample of the same months.
    for (const [name, reference] of Object.entries({ dax: 0.7647, ftse: 0.8384, nikkei: 0.5317 })) {
      expectWithin(market.correlations.spx[name], reference, measured.standardErrors.spx[name]);
    }
  },
);
