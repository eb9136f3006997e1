import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  alive,
  expectWorth,
  LAW,
  make,
  near,
  onePath,
  project,
  RATE,
  simulate,
  VOLATILITY,
} from '../account.fixture.js';
import { fairFeeByRecursion, valueByRecursion } from './gmwb.fixture.js';
import { gmwb } from '../index.js';

const market = { rate: RATE, volatility: VOLATILITY };

testNeeding('the reference data', sharedFolder)('the recursion finds the reference fair fee', () => {
  const { fairFee } = JSON.parse(readFileSync(join(sharedFolder, 'reference/exact.json'), 'utf8')).gmwb;
  expect(fairFeeByRecursion({ ...market, years: 10, withdrawalsPerYear: 4 })).toBeCloseTo(fairFee, 5);
});

test.each([
  [10, 4, 0.01],
  [5, 12, 0.03],
  [20, 1, 0.002],
])(
  'over %d years, %d times a year, at a fee of %d, it is worth what the recursion says',
  (years, withdrawalsPerYear, fee) => {
    const paths = simulate(years, withdrawalsPerYear, 40_000);
    const { cashFlows } = project(make(gmwb, { years, withdrawalsPerYear }).withFee(fee), paths);
    expectWorth(paths, cashFlows, 100 * valueByRecursion({ ...market, years, withdrawalsPerYear, fee }));
  },
);

test('the fee comes before the withdrawal, and the insurer pays what the account cannot', () => {
  const claim = make(gmwb, { years: 4, withdrawalsPerYear: 1, fee: -Math.log(0.9) });
  const { parts, states } = project(claim, onePath(1, [100, 50, 25, 100, 200]));
  expect([...parts['account-fees']]).toEqual(near([0, 5, 1, 0, 0]));
  expect([...parts['withdrawal-benefits']]).toEqual(near([0, 0, 16, 25, 25]));
  expect([...states.account].map(Math.expm1)).toEqual(near([1, 0.2, 0, 0, 0]));
});

test('the account is marked to market between withdrawals', () => {
  const { states } = project(
    make(gmwb, { years: 2, withdrawalsPerYear: 1, fee: 0.1 }),
    onePath(2, [100, 120, 1, 1, 1]),
  );
  expect(Math.expm1(states.account[1])).toBeCloseTo(1.2 * Math.exp(-0.05), 12);
});

test('in force, what is left of the guarantee is withdrawn on dates counted back from maturity', () => {
  const claim = make(gmwb, { months: 15, withdrawalsPerYear: 2, account: 10, guarantee: 60 });
  expect(claim.frequency).toBe(4);
  expect([...project(claim, onePath(4, Array(6).fill(100))).cashFlows]).toEqual(near([0, 10, 0, 20, 0, 20]));
});

test('nobody gives up the withdrawals of an empty account', () => {
  const claim = make(gmwb, { years: 4, withdrawalsPerYear: 1, lapse: { rate: 0.1 }, settlementsPerYear: 1 });
  const { cashFlows } = project(claim, onePath(1, [100, 45, 45, 45, 45]));
  expect([...cashFlows]).toEqual(near([0, 0, 0.9 * 5, 0.9 * 25, 0.9 * 25]));
});

test('withdrawals lower a death benefit and its ratchet by their amount, and end on death', () => {
  const terms = { years: 4, withdrawalsPerYear: 1, settlementsPerYear: 1, age: 80, mortality: LAW };
  const { parts } = project(
    make(gmwb, { ...terms, deathBenefit: { base: 'ratchet' } }),
    onePath(1, [100, 125, 50, 50, 50]),
  );
  const dying = (year) => alive(80, year - 1) - alive(80, year);
  const close = (values) => values.map((value) => expect.closeTo(value, 6));
  expect([...parts['death-benefits']]).toEqual(close([0, 0, 60 * dying(2), 60 * dying(3), 50 * dying(4)]));
  expect([...parts['withdrawal-benefits']]).toEqual(close([0, 0, 0, 10 * alive(80, 3), 25 * alive(80, 4)]));
});
