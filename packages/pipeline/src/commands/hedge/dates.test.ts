import { join } from 'node:path';
import { adviseHedge, fitMarket, runPipeline } from '../../index.js';
import { study } from '../../pipeline.fixture.js';
import { backtested } from './history.fixture.js';

/** A price file with a row for each day on which `isOpen`. */
function daily(from, to, price, isOpen = () => true) {
  const dates = Array.from({ length: (Date.parse(to) - Date.parse(from)) / 864e5 + 1 }, (_, i) => i * 864e5)
    .map((time) => new Date(Date.parse(from) + time))
    .filter(isOpen)
    .map((date) => date.toISOString().slice(0, 10));
  return `Date,Close\n${dates.map((date, row) => `${date},${price(date, row)}\n`).join('')}`;
}
const isWeekday = (date) => date.getUTCDay() % 6 !== 0;

const pipeline = (claim, perYear, policy = 'none') => `
market: { type: black-scholes, rate: 0.03, drift: 0.07, volatility: 0.2 }
claim: ${claim}
hedge: { capital: 0, rebalancesPerYear: ${perYear}, instruments: [{ type: underlying }] }
policy: { type: ${policy} }
`;
const PUT = '{ type: european, option: put, strike: 100, years: 1 }';

async function asker(text) {
  const { file, out } = study(`${text}steps: { train: {} }`);
  await runPipeline(file, { out, threads: 1 });
  return (prices, options) => adviseHedge(out, { prices: study(prices).file, ...options });
}

test.each([252, 365, 52, 26, 12, 100])('a put ends after a year, at %i dates a year', async (perYear) => {
  const prices = daily('2019-01-01', '2020-03-31', (date) => (date === '2020-01-01' ? 80 : 100));
  const { errors, worstWindow } = await backtested(prices, { starts: 'yearly' }, pipeline(PUT, perYear));
  expect([errors, worstWindow.at(-1).date]).toEqual([[20], '2020-01-01']);
});

test.each([52, 252])('a ratchet falls on the anniversary, at %i dates a year', async (perYear) => {
  const prices = daily('2008-10-15', '2016-01-29', (date) => (date === '2015-10-15' ? 130 : 100), isWeekday);
  const ask = await asker(pipeline('{ type: ratchet-gmmb, years: 10 }', perYear));
  expect(await ask(prices, { start: '2008-10-15' })).toMatchObject({
    maturity: '2018-10-15',
    levels: { ratchet: 130 },
  });
});

test.each([
  ['a Saturday after Good Friday', '2018-03-29', '2018-03-31', '2018-03-30'],
  ['a Monday that is a holiday', '2021-05-28', '2021-05-31', '2021-05-31'],
])('%s gets the answer that later prices give, with a warning', async (_, eve, on, holiday) => {
  const start = `${on.slice(0, 4)}-01-31`;
  const isOpen = (date) => isWeekday(date) && !date.toISOString().startsWith(holiday);
  const until = (last) => daily('2018-01-01', last, (_, row) => 100 + (row % 7), isOpen);
  const ask = await asker(pipeline(PUT, 12, 'delta'));
  const [early, late] = [await ask(until(eve), { start, on }), await ask(until('2021-06-30'), { start, on })];
  expect(late).toMatchObject({ date: on, priceDate: eve, warnings: [] });
  expect(early).toEqual({ ...late, data: early.data, warnings: [expect.stringContaining(`closed on ${holiday};`)] });
});

test("a market that trades from Sunday to Thursday needs no Friday's price", async () => {
  const prices = daily(
    '2021-01-03',
    '2021-04-29',
    () => 100,
    (date) => date.getUTCDay() < 5,
  );
  const ask = await asker(pipeline(PUT, 12));
  expect(await ask(prices, { start: '2021-01-31', on: '2021-04-30' })).toMatchObject({ period: 3, warnings: [] });
});

test.each([
  ['six days', (date) => date.getUTCDay() !== 0, 313, 312],
  ['five days without holidays', isWeekday, 261, 252],
])('a daily fit to a week of %s gives the volatility of a year', async (_, isOpen, perYear, modelSteps) => {
  const price = (_, row) => 100 * Math.exp(((row % 2) * 0.2) / Math.sqrt(perYear));
  const file = join(study('', { 'p.csv': daily('2015-01-01', '2019-12-31', price, isOpen) }).folder, 'p.csv');
  const fit = async (model) => (await fitMarket(model, file, { frequency: 'daily' })).market;
  expect((await fit('black-scholes')).volatility).toBeCloseTo(0.2, 4);
  expect((await fit('gjr-garch')).stepsPerYear).toBe(modelSteps);
});
