import { createRandom } from '@longhedge/core';
import { mistakesOf } from '../../pipeline.fixture.js';
import { backtested, HEDGE, monthEnd, pricesText, trained } from './history.fixture.js';

const random = createRandom({ seed: 5, purpose: 'test', block: 0 });
const WALK = [2000];
while (WALK.length < 100) WALK.push(WALK.at(-1) * Math.exp(0.04 * random.normal()));

test('on a simulated path it takes exactly the positions that evaluate took', async () => {
  const text = HEDGE.replace(/, \{ type: put.*\}\]/, ']');
  const { prices, periods } = await trained(text);
  const { worstWindow, windows, modelPrices } = await backtested([...prices, prices.at(-1)], {}, text);
  expect(worstWindow.slice(0, -1)).toEqual(
    periods.map(([{ underlying, wealth, units }], n) => ({
      date: monthEnd(n),
      price: underlying,
      wealth,
      exposure: units,
    })),
  );
  expect([windows, modelPrices]).toEqual([1, false]);
});

test('the unhedged errors are the payoffs less the capital, window by window', async () => {
  const result = await backtested(WALK, { baselines: ['none', 'delta'] });
  const expected = WALK.slice(0, -24).map(
    (first, i) => (100 * Math.max(Math.max(first, WALK[i + 12]) - WALK[i + 24], 0)) / first - 9 * Math.exp(0.06),
  );
  const { none, delta } = result.baselines;
  expect(none.errors).toEqual(expected.map((error) => expect.closeTo(error, 9)));
  expect(none.worstWindow[0].date).toBe(monthEnd(expected.indexOf(Math.max(...expected))));
  expect(none.worstWindow.at(-1).wealth).toBe(-none.worst);
  expect(delta.rmse).toBeLessThan(none.rmse);
  expect(result).toMatchObject({
    windows: 76,
    independentWindows: 4,
    skippedWindows: 0,
    modelPrices: true,
    warnings: [],
  });
});

test('later prices change no finished window', async () => {
  const [short, long] = [await backtested(WALK.slice(0, 40)), await backtested(WALK)];
  expect([short.starts, short.errors]).toEqual([long.starts.slice(0, 16), long.errors.slice(0, 16)]);
});

test('it says which windows the fit has seen, which have a gap, and which baseline cannot run', async () => {
  const text = HEDGE.replace('0.15 }', '0.15, fittedOn: { from: 1990-01-31, to: 2000-06-30 } }');
  const holed = pricesText(WALK).replace(/2004-01-31.*\n/, '');
  const result = await backtested(holed, { baselines: ['variance-optimal'] }, text);
  expect(result).toMatchObject({ windowsSeenByFit: 5, skippedWindows: 24, windows: 51, baselines: {} });
  for (const words of ['overlaps 5 of the 51', '24 windows are left out', 'variance-optimal is left out']) {
    expect(result.warnings).toContainEqual(expect.stringContaining(words));
  }
});

const HESTON =
  'market: { type: heston, rate: 0, drift: 0, variance: 0.04, meanReversion: 1, longRunVariance: 0.04, volOfVariance: 0.2, correlation: 0 }';

test.each([
  [HEDGE.replace('years: 2', 'years: 10'), 'no whole term of 10 years'],
  [HEDGE.replace('PerYear: 12', 'PerYear: 52'), 'needs 52 prices a year'],
  [HEDGE.replace(/market:.*/, HESTON), 'cannot work out its variance'],
])('what cannot be tested is refused before training (%#)', async (text, words) => {
  const steps = 'steps: { train: {}, backtest: { file: prices.csv } }';
  expect(await mistakesOf(text + steps, [], { 'prices.csv': pricesText(WALK) })).toEqual([
    expect.stringContaining(words),
  ]);
});
