import { allocatePaths, createRandom } from '@longhedge/core';
import { bootstrap } from './bootstrap.js';
import { historyPrices, historyText, loaded, monthlyPaths } from '../data-markets.fixture.js';
import { errorsAway } from '../markets.fixture.js';

const PRICES = historyPrices();
const RETURNS = PRICES.slice(1).map((price, month) => Math.log(price / PRICES[month]));
const SIZE = RETURNS.length;
const MEAN = RETURNS.reduce((sum, x) => sum + x) / SIZE;

test('takes its dates and its clock from the history', async () => {
  const { market, notes, warnings } = await loaded(bootstrap, { to: '2014-12-31' }, historyText());
  expect(market).toMatchObject({
    frequency: 12,
    fittedOn: { from: '1999-12-31', to: '2014-12-31' },
    pricing: undefined,
  });
  expect(notes.at(-1)).toMatch(/180 monthly returns .* mean length 6/);
  expect(warnings).toEqual([]);
});

test.each([1, 4.5])('blocks of historical returns have the mean length %d', async (blockLength) => {
  const { market } = await loaded(bootstrap, { blockLength }, historyText());
  const count = 500;
  const [price] = monthlyPaths(market, 24, count).prices;
  const places = price
    .subarray(count)
    .map((now, i) => RETURNS.findIndex((x) => Math.abs(x - Math.log(now / price[i])) < 1e-12));
  expect(places).not.toContain(-1);
  const follows = places.subarray(count).map((place, i) => Number(place === (places[i] + 1) % SIZE));
  expect(Math.abs(errorsAway(follows, 1 - (1 - 1 / SIZE) / blockLength))).toBeLessThan(4);
});

test("a year's log-return has the mean and the variance that the history's circular autocovariances give", async () => {
  const [steps, count, blockLength] = [12, 40_000, 6];
  const { market } = await loaded(bootstrap, { blockLength }, historyText());
  const totals = monthlyPaths(market, steps, count)
    .prices[0].subarray(steps * count)
    .map((price) => Math.log(price / 100));
  let variance = 0;
  for (let lag = 0; lag < steps; lag++) {
    const covariance = RETURNS.reduce((sum, x, i) => sum + (x - MEAN) * (RETURNS[(i + lag) % SIZE] - MEAN), 0) / SIZE;
    variance += (lag === 0 ? 1 : 2) * (steps - lag) * (1 - 1 / blockLength) ** lag * covariance;
  }
  expect(Math.abs(errorsAway(totals, steps * MEAN))).toBeLessThan(4);
  expect(
    Math.abs(
      errorsAway(
        totals.map((x) => (x - steps * MEAN) ** 2),
        variance,
      ),
    ),
  ).toBeLessThan(4);
});

test('a short history is refused or warned of, and so are long blocks', async () => {
  await expect(loaded(bootstrap, {}, historyText(8))).rejects.toThrow(/8 monthly returns.*at least 12/);
  expect((await loaded(bootstrap, {}, historyText(60))).warnings).toEqual([expect.stringMatching(/under 10 years/)]);
  expect((await loaded(bootstrap, { blockLength: 60 }, historyText())).warnings).toEqual([
    expect.stringMatching(/is long/),
  ]);
});

describe.each([
  ['six days', [0], 313],
  ['five days without holidays', [0, 6], 261],
  ['seven days', [], 365],
])('daily returns of a week of %s', (_, closed, perYear) => {
  const rows = Array.from({ length: 1826 }, (_, i) => new Date(Date.UTC(2015, 0, 1 + i)))
    .filter((date) => !closed.includes(date.getUTCDay()))
    .map((date, row) => `${date.toISOString().slice(0, 10)},${100 * Math.exp(0.001 * row)}\n`);

  test.each([1, 12, 52, 252])(`fill a year with ${perYear} of them, on a grid of %i`, async (stepsPerYear) => {
    const { market } = await loaded(bootstrap, { frequency: 'daily' }, `Date,Close\n${rows.join('')}`);
    const paths = allocatePaths(market, { stepsPerYear, steps: 2 * stepsPerYear }, 1);
    market.simulate(paths, createRandom({ seed: 1, purpose: 'test', block: 0 }));
    const drawsBy = (year) => Math.log(paths.prices[0][year * stepsPerYear] / 100) / 0.001;
    expect([1, 2].map(drawsBy)).toEqual([perYear, 2 * perYear].map((count) => expect.closeTo(count, 6)));
  });
});
