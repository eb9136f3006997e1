import { createSchedule } from '@longhedge/core';
import { load, make, onePath, project } from './account.fixture.js';
import { european, gmdb, gmmb, gmwb } from './index.js';

const q = (age) => Number((0.01 * 1.12 ** (age - 70)).toFixed(6));
const lines = (from, to, row) => Array.from({ length: to - from + 1 }, (_, i) => `${row(from + i)}\n`).join('');
const SELECT = `issue age,1,2,ultimate,attained age\n${lines(60, 80, (age) => [age, q(age), q(age + 1), q(age + 2), age + 2])}`;
const total = (claim) =>
  project(claim, onePath(12, Array(Math.round(12 * claim.years) + 1).fill(100))).cashFlows.reduce((a, b) => a + b);

/** The probability of death within the term. */
async function deaths(terms, text, options = {}) {
  const parameters = { account: 100, guarantee: 101, mortality: { file: 'q.csv', ...options }, ...terms };
  const { data, warnings } = await load(gmdb, parameters, { 'q.csv': text });
  return { share: total(make(gmdb, parameters, data)), warnings };
}

test.each([
  [70.58, 5],
  [70.583, 5],
  [70.59, 5],
  [70.66, 4],
  [70.3, 8],
  [70.2, 9],
])('a life aged %d, %d months before the anniversary, was 70 at issue', async (age, left) => {
  const { share } = await deaths({ age, months: 12 + left, monthsToAnniversary: left }, SELECT, { rates: 'select' });
  expect(share).toBeCloseTo(1 - (1 - q(70)) ** (left / 12) * (1 - q(71)), 12);
});

test('an age that is no rounding of a birthday keeps its age at issue, and a whole one gets a warning', async () => {
  const run = (age) => deaths({ age, months: 5, monthsToAnniversary: 5 }, SELECT, { rates: 'select' });
  expect(await run(70.55)).toEqual({ share: expect.closeTo(1 - (1 - q(69)) ** (5 / 12), 12), warnings: [] });
  expect((await run(70)).warnings).toEqual([expect.stringContaining('a whole age between anniversaries')]);
});

test.each([
  ['the end of the table', ''],
  ['certain death', '72,1\n'],
])('a term that ends on a birthday does not run into %s', async (_, last) => {
  const { share } = await deaths({ age: 71.59, months: 5 }, `age,qx\n${lines(60, 71, (age) => [age, q(age)])}${last}`);
  expect(share).toBeCloseTo(1 - (1 - q(71)) ** (5 / 12), 12);
});

test('a term that runs into the zeros that pad a table is refused', async () => {
  const text = `age,qx\n${lines(60, 120, (age) => [age, age < 100 ? q(age) : 0])}`;
  await expect(deaths({ age: 95, years: 15 }, text)).rejects.toThrow(/ages 95 to 109, and q.csv has them for 60 to 99/);
});

test('a rounded term is whole months, unless it may be meant as it stands', () => {
  const option = (years) => make(european, { option: 'put', strike: 100, years }).years;
  expect([0.583, 0.0833, 0.08, 0.084].map(option)).toEqual([7 / 12, 1 / 12, 0.08, 0.084]);
  expect(make(gmwb, { years: 1.42 }).years).toBe(17 / 12);
  expect(make(gmmb, { years: 1.42, monthsToAnniversary: 5 }).years).toBe(17 / 12);
  expect(() => createSchedule(make(gmmb, { years: 1.42 }).years, 12)).toThrow('`months: 17`');
});

test('an account that is the rounded premium has not moved', () => {
  expect(make(gmmb, { years: 5, base: 'ratchet', premium: 100000.4, account: 100000 }).notional).toBe(100000);
});

test('a gmwb with an exhausted account pays every withdrawal, and is sized by its guarantee', () => {
  const claim = make(gmwb, { years: 3, account: 0, guarantee: 300, fee: 0.02, lapse: { rate: 0.1 } });
  expect([gmwb.schema.properties.account.minimum, claim.notional]).toEqual([0, 300]);
  expect(total(claim)).toBeCloseTo(300, 6);
  expect(() => make(gmwb, { years: 3, account: 0, premium: 300 })).toThrow(/still to be withdrawn/);
});
