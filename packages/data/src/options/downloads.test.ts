import { readFileSync } from 'node:fs';
import { readPrices } from '../prices/index.js';
import { readOptions } from './index.js';

const testWithData = testNeeding('the reference data', sharedFolder);
const download = (name) => ({ name, bytes: readFileSync(`${sharedFolder}/data/options/${name}`) });
const sum = (counts) => counts.reduce((total, count) => total + count, 0);

testWithData("CBOE's chain gives forwards by parity, and its quotes beyond two years are stale", async () => {
  const { spot, date, found, expiries, dropped } = await readOptions(download('cboe_spx_2022-02-05_monthlies.csv'));
  expect({ spot, date, found }).toEqual({
    spot: 4500.5298,
    date: '2022-02-05',
    found: { rows: 3768, quotes: 7536, expiries: 19 },
  });
  expect([expiries[10], expiries.at(-1)]).toMatchObject([
    { expiry: '2022-12-16', discount: expect.closeTo(0.99104, 5), forward: expect.closeTo(4482.38, 2) },
    { expiry: '2023-12-15', discount: expect.closeTo(0.97121, 5), forward: expect.closeTo(4518.3, 2) },
  ]);
  expect(sum([...expiries.map(({ quotes }) => quotes.length), ...Object.values(dropped)])).toBe(7536);
});

testWithData("yfinance's calls need a rate and a yield, and nothing else", async () => {
  const file = download('yfinance_spx_2026-03.csv');
  await expect(readOptions(file)).rejects.toThrow(/give `rate` and `dividendYield`\. It has calls only/);
  const { spot, date, found, expiries } = await readOptions(file, { rate: 0.037, dividendYield: 0.012 });
  expect([spot, date, found.rows]).toEqual([expect.closeTo(6632.19, 2), '2026-03-13', 1507]);
  expect([expiries[0].years, expiries.at(-1).years]).toEqual([7 / 365, 644 / 365]);
});

testWithData('the DAX table gives all its volatilities, with a rate for each expiry', async () => {
  const { spot, expiries, dropped } = await readOptions(download('dax_2002-07-05_implied_volatilities.csv'));
  expect([spot, dropped, expiries.map(({ quotes }) => quotes.length)]).toEqual([4468.17, {}, Array(8).fill(13)]);
  expect(expiries[0].quotes[0]).toEqual({ strike: 3400, volatility: 0.6625 });
  expect(expiries[7].forward).toBeCloseTo(4468.17 * Math.exp((0.040075 * 700) / 365), 8);
});

testWithData('the VIX file is a history, and reads as one', async () => {
  const file = download('vix_daily.csv');
  await expect(readOptions(file)).rejects.toThrow(/is a history, with one row for each of 9235 dates from 1990-01-02/);
  const { dates, prices } = await readPrices(file);
  expect([dates.length, dates[0], prices[dates.indexOf('2008-11-20')]]).toEqual([9235, '1990-01-02', 80.86]);
});
