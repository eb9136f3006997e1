import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { adviseHedge, runPipeline } from '../../index.js';
import { rejection } from '../../pipeline.fixture.js';
import { HEDGE, monthEnd, pricesText, trained } from './history.fixture.js';

const start = monthEnd(0);
const { run, out, periods, prices, write } = await trained();
const file = write(prices);
const ask = (options = {}, folder = run) => adviseHedge(folder, { prices: file, start, ...options });

const REGIMES = `market:
  { type: regime-switching, rate: 0.03, drifts: [0.1, -0.1], volatilities: [0.1, 0.25], transitions: [[0.9, 0.1], [0.2, 0.8]] }`;

test.each([
  ['a network', HEDGE],
  ['a baseline', HEDGE.replace(/policy:.*/, 'policy: { type: delta }')],
  ['a network that sees beliefs', HEDGE.replace(/market:.*/, REGIMES)],
])('on a simulated path, %s takes exactly the positions that evaluate took', async (_, text) => {
  const own = await trained(text);
  const history = own.write(own.prices);
  for (const period of [0, 1, 12, 23]) {
    const advice = await adviseHedge(own.run, { prices: history, start, on: monthEnd(period) });
    expect(advice.positions.map(({ units, price }) => [units, price])).toEqual(
      own.periods[period].map(({ units, price }) => [units, price]),
    );
    expect([advice.period, advice.wealth, advice.warnings]).toEqual([period, own.periods[period][0].wealth, []]);
  }
});

test('the trades, the strike, the expiry, the cash, the ratchet and the dates', async () => {
  const advice = await ask({ on: '2001-03-15' });
  const [stock, put] = advice.positions;
  expect(advice).toMatchObject({
    date: '2001-02-28',
    period: 13,
    nextRebalancing: '2001-03-31',
    maturity: '2002-01-31',
  });
  expect(put).toMatchObject({ strike: 0.9 * prices[12], expiry: '2001-04-30', held: periods[12][1].units });
  expect(stock.trade).toBeCloseTo(periods[13][0].units - periods[12][0].units, 12);
  expect(advice.costs).toBeCloseTo(0.001 * Math.abs(stock.trade) * prices[13], 12);
  expect(advice.levels).toEqual({ ratchet: Math.max(prices[0], prices[12]) });
  // The cash and the positions, carried for a month, are the next date's portfolio.
  const next = await ask({ on: '2001-03-31' });
  const carried = advice.cash * Math.exp(0.03 / 12) + stock.units * prices[14] + put.units * next.positions[1].price;
  expect(next.wealth).toBeCloseTo(carried, 9);
  expect((await ask({ on: '2001-04-30' })).positions[1].held).toBe(0);
  expect(await ask()).not.toHaveProperty('nextRebalancing');
});

test("the index's level and the notional only scale the answer", async () => {
  const on = monthEnd(13);
  const dear = write(
    prices.map((price) => 32 * price),
    'dear.csv',
  );
  const [plain, scaled] = [await ask({ on }), await ask({ on, prices: dear, notional: 1e6 })];
  expect(scaled.cash).toBeCloseTo(plain.cash * 1e4, 6);
  expect(scaled.claimStates.ratchet).toBeCloseTo(plain.claimStates.ratchet * 1e4, 6);
  expect(scaled.levels.ratchet).toBeCloseTo(plain.levels.ratchet * 32, 9);
  expect(scaled.positions[1].strike).toBeCloseTo(plain.positions[1].strike * 32, 9);
  expect(scaled.positions[0].units).toBeCloseTo((plain.positions[0].units * 1e4) / 32, 9);
});

test('later prices change no answer', async () => {
  const on = monthEnd(7);
  const [short, other] = [
    write(prices.slice(0, 8), 'short.csv'),
    write([...prices.slice(0, 8), 120, 110], 'other.csv'),
  ];
  const answers = [];
  for (const history of [short, other, file])
    answers.push({ ...(await ask({ on, prices: history })), data: undefined });
  expect(answers).toEqual([answers[0], answers[0], answers[0]]);
});

test('a state that training never saw gets a warning', async () => {
  const { warnings } = await ask({ prices: write([100, 85, 70, 60], 'crash.csv') });
  expect(warnings).toContainEqual(expect.stringMatching(/price over its start is 0.6, outside/));
});

test('a study of one run may be named in place of that run', async () => {
  expect(await ask({}, out)).toEqual(await ask());
});

test.each([
  [{ start: '31/01/2000' }, 'YYYY-MM-DD'],
  [{ on: '2001-02-30' }, 'YYYY-MM-DD'],
  [{ start: '1999-06-30' }, 'no price near this date'],
  [{ start: monthEnd(3), on: monthEnd(2) }, "before the contract's start"],
  [{ on: '2005-01-01' }, 'download later ones'],
  [{ notional: '1,000' }, 'positive amount'],
  [{ prices: 'absent.csv' }, 'there is no file'],
  [{ prices: write([...prices, 100, 101], 'long.csv') }, 'matured on 2002-01-31'],
])('%j is refused', async (options, words) => {
  expect(await rejection(ask(options))).toMatchObject([{ message: expect.stringContaining(words) }]);
});

test('a missing month is named', async () => {
  const holed = write(prices, 'holed.csv');
  writeFileSync(holed, pricesText(prices).replace(/2000-05-31.*\n/, ''));
  expect(await rejection(ask({ prices: holed }))).toMatchObject([
    { message: expect.stringContaining('none near 2000-05-31') },
  ]);
});

test('a damaged or newer policy is refused by its name', async () => {
  const own = await trained();
  const policy = join(own.run, 'policy.json');
  const text = readFileSync(policy, 'utf8');
  for (const [content, words] of [
    [text.slice(0, 200), 'damaged'],
    [JSON.stringify({ ...JSON.parse(text), version: 2 }), 'version 2'],
    ['null', 'damaged'],
    [text.replace('"capital":9', '"capital":8'), 'damaged'],
  ]) {
    writeFileSync(policy, content);
    expect(await rejection(ask({}, own.run))).toMatchObject([
      { file: policy, message: expect.stringContaining(words) },
    ]);
  }
});

test('running the pipeline again restores a damaged policy', async () => {
  const own = await trained();
  const policy = join(own.run, 'policy.json');
  writeFileSync(policy, readFileSync(policy, 'utf8').replace('"capital":9', '"capital":8'));
  await runPipeline(join(own.out, '..', 'study.yaml'), { out: own.out, threads: 1 });
  expect(await ask({}, own.run)).toEqual(await ask());
});

test('whatever becomes of a policy file, it is refused by name or gives the same answer', async () => {
  const own = await trained();
  const policy = join(own.run, 'policy.json');
  const [text, right] = [readFileSync(policy, 'utf8'), await ask()];
  const junk = fc.oneof(fc.string({ unit: 'binary' }), fc.json(), fc.constantFrom('', ' ', '7', '1e999'));
  const property = fc.asyncProperty(fc.nat(text.length), fc.nat(9), junk, async (at, cut, added) => {
    writeFileSync(policy, text.slice(0, at) + added + text.slice(at + cut));
    const answer = await ask({}, own.run).catch((error) => error.mistakes.map((mistake) => mistake.file));
    expect([right, [policy]]).toContainEqual(answer);
  });
  await fc.assert(property, { seed: 6, numRuns: 100, endOnFailure: true });
});

test('a contract that was edited after training gets a warning, and a comment gets none', async () => {
  const own = await trained();
  const pipeline = join(own.run, 'pipeline.yaml');
  const text = readFileSync(pipeline, 'utf8');
  writeFileSync(pipeline, `# A comment.\n${text}`);
  expect((await ask({}, own.run)).warnings).toEqual([]);
  writeFileSync(pipeline, text.replace('moneyness: 0.9', 'moneyness: 0.91'));
  expect((await ask({}, own.run)).warnings).toContainEqual(expect.stringContaining('was edited after'));
});

test('a strike is a level of the index, however large the account', async () => {
  const claim = 'claim: { type: gmmb, years: 2, account: 80000, guarantee: 100000 }';
  const own = await trained(HEDGE.replace(/claim:.*/, claim));
  const advice = await adviseHedge(own.run, { prices: own.write([2000, 2100]), start });
  expect([advice.levels.strike, advice.claimStates.strike]).toEqual([expect.closeTo(2500, 6), expect.closeTo(1e5, 6)]);
  const [{ steps }] = JSON.parse(readFileSync(join(own.out, 'results.json'), 'utf8')).runs;
  const { bins } = steps.evaluate.charts.positions;
  const mean = bins.reduce((sum, { moneyness, paths }) => sum + (moneyness * paths) / 64, 0);
  // After a year, with a standard error of 15% over the root of 64 paths.
  expect(Math.abs(mean / (0.8 * Math.exp(0.1)) - 1)).toBeLessThan((3.5 * 0.15) / 8);
});

test('an account is given as money', async () => {
  const own = await trained(HEDGE.replace(/claim:.*/, 'claim: { type: gmwb, years: 2, withdrawalsPerYear: 12 }'));
  const advice = await adviseHedge(own.run, { prices: own.write([2000, 2100]), start, notional: 24e3 });
  expect(advice).toMatchObject({
    claimStates: { account: expect.closeTo(24e3 * 1.05 - 1e3, 6) },
    amounts: ['account'],
  });
});

test('a start at a later price, and a rebalancing that waits for its price, get warnings', async () => {
  const advice = await ask({ start: '2000-01-25', on: '2000-03-28' });
  expect(advice.date).toBe('2000-02-25');
  expect(advice.warnings).toEqual([
    expect.stringContaining('starts at the price of 2000-01-31'),
    expect.stringMatching(/2000-03-25 is due.*positions of 2000-02-25/),
  ]);
});

test("a rebalancing on a Sunday needs no price after Friday's, unless the market trades on weekends", async () => {
  const days = Array.from({ length: 29 }, (_, i) => new Date(Date.UTC(2000, 2, 31 + i)));
  const on = async (traded, date) => {
    const daily = write([], 'daily.csv');
    writeFileSync(daily, `Date,Close\n${traded.map((day) => `${day.toISOString().slice(0, 10)},100\n`).join('')}`);
    return ask({ prices: daily, start: '2000-03-31', on: date });
  };
  const weekdays = days.filter((day) => day.getUTCDay() % 6 !== 0);
  expect(await on(weekdays, '2000-04-30')).toMatchObject({ date: '2000-04-30', priceDate: '2000-04-28' });
  expect((await on(weekdays, '2000-04-30')).warnings).toEqual([]);
  await expect(on(weekdays, '2000-05-05')).rejects.toThrow('download later ones');
  await expect(on(days, '2000-04-30')).rejects.toThrow('download later ones');
});
