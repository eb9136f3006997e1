import { readFileSync } from 'node:fs';
import { createPlan } from '../plan/plan.js';
import { PACKAGE_ROOT } from '../manifest.js';
import { BASE, mistakesOf, settingsOf, study } from '../pipeline.fixture.js';
import { PRICES, strangerSource, volatilityOf } from './prices.fixture.js';

const FILES = { 'prices.csv': PRICES.csv };
const pipeline = (market: string, rest = '') => BASE.replace(/^market.*/, `market: { ${market} }`) + rest;
const FITTED = 'type: black-scholes, rate: 0.02, fit: { file: prices.csv }';
const fittedTo = (months: number) => ({
  volatility: expect.closeTo(volatilityOf(months), 5),
  fittedOn: { from: '1990-01-31', to: PRICES.rows[months].date },
});

test('the numbers and the dates take the place of `fit`', async () => {
  const [{ market }] = await settingsOf(pipeline(FITTED), [], FILES);
  expect(market).toEqual({ type: 'black-scholes', spot: 100, rate: 0.02, drift: expect.any(Number), ...fittedTo(240) });
});

test('a written parameter wins, and the remarks say so', async () => {
  const { runs } = await createPlan(study(pipeline(`${FITTED}, drift: 0.04`), FILES).file, {});
  expect(runs[0].spec.market).toMatchObject({ drift: 0.04, ...fittedTo(240) });
  expect(runs[0].remarks.map(({ message }) => message).slice(0, 2)).toEqual([
    expect.stringMatching(/^market: prices\.csv.*Close/),
    expect.stringMatching(/black-scholes fitted to 240 monthly returns .*: drift [\d.]+, volatility [\d.]+$/),
  ]);
  expect(runs[0].remarks.at(-1).message).toMatch(/drift is written as 0.04, which replaces the fitted 0\.\d+/);
});

test("a step's market changes the run's fit, or its numbers", async () => {
  const steps = `steps:
  train:
  early: { type: evaluate, market: { fit: { to: 1995-01-31 } } }
  evaluate: { market: { drift: 0 } }`;
  const [settings] = await settingsOf(pipeline(FITTED, steps), [], FILES);
  expect(settings.steps.early.market).toMatchObject({ type: 'black-scholes', rate: 0.02, ...fittedTo(60) });
  expect(settings.steps.evaluate.market).toMatchObject({ drift: 0, ...fittedTo(240) });
});

test("a step's fit wins over the numbers of the run's market", async () => {
  const text = `${BASE}steps: { train: , evaluate: { market: { fit: { file: prices.csv } } } }`;
  const [{ market, steps }] = await settingsOf(text, [], FILES);
  expect(market.volatility).toBe(0.15);
  expect(steps.evaluate.market).toMatchObject({ rate: 0.03, ...fittedTo(240) });
});

test('a market within a market is fitted, and inherits its rate', async () => {
  const pricing = 'pricing: { type: black-scholes, fit: { file: prices.csv } }';
  const [{ market }] = await settingsOf(
    pipeline(`type: bootstrap, file: prices.csv, rate: 0.02, ${pricing}`),
    [],
    FILES,
  );
  expect(market.pricing).toMatchObject({ rate: 0.02, ...fittedTo(240) });
});

test('each distinct request is fitted once', async () => {
  const rest = `plugins: [./odd.mjs]
matrix: { m: { a: , b: { seed: 2, market: { fit: { frequency: monthly } } }, c: { market: { fit: { to: 1999-12-31 } } } } }`;
  const files = { ...FILES, 'odd.mjs': strangerSource('return { ...good, parameters: { size: ++calls } };') };
  const runs = await settingsOf(pipeline('type: odd, label: x, fit: { file: prices.csv }', rest), [], files);
  expect(runs.map(({ market }) => market.size)).toEqual([1, 1, 2]);
});

test('what prices cannot tell must be written', async () => {
  expect(await mistakesOf(pipeline('type: merton, fit: { file: prices.csv }'), [], FILES)).toEqual([
    expect.stringMatching(/^1:1 market.rate: is missing, and a price history cannot tell it.*risk-free yield/),
    expect.stringMatching(/^1:1 market.riskAversion: is missing, and a price history cannot tell it.*option prices/),
  ]);
});

test.each([
  ['type: merton, fit: { file: absent.csv }', /^1:38 market.fit.file: absent.csv: there is no file/],
  ['type: merton, fit: { file: prices.csv, to: 1991-12-31 }', /^1:25 market.fit: prices.csv .*too little data/],
  ['type: merton, fit: { file: prices.csv, frequency: daily }', /^1:61 market.fit.frequency: .*too far for daily/],
  ['type: merton, fit: { file: prices.csv, colum: Close }', /market.fit.colum: unknown key/],
  ['type: merton, fit: {}', /market.fit.file: is missing/],
  ['type: merton, fit: prices.csv', /market.fit: must be a mapping, such as/],
  ['type: heston, fit: { file: prices.csv }', /market.fit: the market heston offers no fit; .*gjr-garch/],
  ['type: mertn, fit: { file: prices.csv }', /market.type: unknown market/],
  ['type: black-scholes, rte: 0.02, fit: { file: prices.csv }', /market.rte: unknown key/],
])('{ %s } is one mistake', async (market, message) => {
  const rest = 'steps: { train: , evaluate: { market: { spot: 90 } } }\nmatrix: { m: { a: , b: { seed: 2 } } }';
  expect(await mistakesOf(pipeline(market, rest), [], FILES)).toEqual([expect.stringMatching(message)]);
});

test('a failed fit does not hide the mistakes of other blocks', async () => {
  expect(await mistakesOf(pipeline(FITTED, 'loss: { type: msee }'))).toEqual([
    expect.stringContaining('market.fit.file'),
    expect.stringContaining('loss.type'),
  ]);
});

test("the manual's example is valid", async () => {
  const [, example] = /^```yaml\n([^]*?)^```/m.exec(
    readFileSync(new URL('../../docs/fitting.md', PACKAGE_ROOT), 'utf8'),
  );
  const [{ market }] = await settingsOf(BASE.replace(/^market.*\n/, example), [], FILES);
  expect(market).toMatchObject({ type: 'merton', riskAversion: -1.5, fittedOn: { to: '1999-12-31' } });
});
