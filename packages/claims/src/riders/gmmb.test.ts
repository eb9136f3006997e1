import {
  alive,
  DYNAMIC,
  expectWorth,
  largestGap,
  LAW,
  load,
  make,
  moments,
  near,
  onePath,
} from '../account.fixture.js';
import { project, put, RATE, simulate, stream } from '../account.fixture.js';
import { gmmb, ratchetGmmb } from '../index.js';

const paths = simulate(10, 1, 50_000);

test.each([
  [{ fee: 0.02 }, 100, 100],
  [{ fee: 0.01, base: 'roll-up', rollUpRate: 0.03 }, 100, 100 * 1.03 ** 10],
  [{ fee: 0.015, account: 8e4, guarantee: 1e5 }, 8e4, 1e5],
])('with %j the benefits are a put, and the fees what the account loses', (terms, account, strike) => {
  const { parts } = project(make(gmmb, { years: 10, ...terms }), paths);
  expectWorth(paths, parts['maturity-benefits'], put(account, strike, 10, terms.fee));
  expectWorth(paths, parts['account-fees'], -account * Math.expm1(-10 * terms.fee));
});

test('only those who neither die nor lapse are paid', () => {
  const quarterly = simulate(5, 4, 50);
  const [all, some] = [{}, { mortality: LAW, age: 70.5, lapse: { schedule: [0.1, 0.02, 0.05] }, policyYear: 2 }].map(
    (terms) => project(make(gmmb, { years: 5, ...terms }), quarterly).cashFlows,
  );
  const share = alive(70.5, 5) * 0.98 * 0.95 ** 3.75;
  expect(Math.max(...all)).toBeGreaterThan(10);
  expect(
    largestGap(
      some,
      all.map((flow) => share * flow),
    ),
  ).toBeLessThan(1e-7);
});

test.each([
  [10, 1],
  [2.5, 12],
  [0.25, 52],
])('over %d years at %d dates a year, a ratchet equals ratchet-gmmb on every path', (years, stepsPerYear) => {
  const some = simulate(years, stepsPerYear, 500);
  const [claim, paper] = [make(gmmb, { years, base: 'ratchet' }), make(ratchetGmmb, { years })];
  const [ours, theirs] = [project(claim, some), project(paper, some)];
  expect(claim.frequency).toBe(paper.frequency);
  expect(largestGap(ours.cashFlows, theirs.cashFlows)).toBeLessThan(1e-11);
  expect(largestGap(ours.states.strike, theirs.states.ratchet)).toBeLessThan(1e-11);
});

test('a contract in force ratchets on its own anniversaries, and not today', () => {
  const claim = make(gmmb, { months: 21, base: 'ratchet', account: 200, guarantee: 150, monthsToAnniversary: 3 });
  const { cashFlows, states } = project(claim, onePath(4, [100, 90, 300, 300, 300, 95, 300, 60]));
  expect([...states.strike]).toEqual(near([75, 90, 90, 90, 90, 95, 95, 95]));
  expect([...cashFlows]).toEqual(near([0, 0, 0, 0, 0, 0, 0, 70]));
});

test('dynamic lapses fall as the guarantee gains value, and pay the charge of their policy year', () => {
  const lapse = { rate: 0.2, dynamic: DYNAMIC, surrenderCharges: [0.07, 0.05, 0.03] };
  const claim = make(gmmb, { years: 4, lapse, policyYear: 2, settlementsPerYear: 1 });
  const { parts, states } = project(claim, onePath(1, [100, 120, 100 / 1.3, 40, 50]));
  const left = [1, 0.8, 0.8 * 0.85, 0.8 * 0.85 * 0.9];
  expect([...states['in-force']]).toEqual(near([...left, 0]));
  expect([...parts['surrender-charges']]).toEqual(near([0, 0.2 * 0.05 * 120, (0.8 * 0.15 * 0.03 * 100) / 1.3, 0, 0]));
  expect(parts['maturity-benefits'][4]).toBeCloseTo(50 * left[3], 9);
});

test('no more lapse than are in force', () => {
  const lapse = { rate: 0.9, dynamic: { ...DYNAMIC, cap: 5 } };
  const claim = make(gmmb, { years: 2, lapse, settlementsPerYear: 1 });
  expect([...project(claim, onePath(1, [100, 400, 10])).cashFlows]).toEqual(near([0, 0, 0]));
});

describe('a fund', () => {
  const withFund = (fund, terms) =>
    make(gmmb, { premium: 100, guarantee: 1000, fund, settlementsPerYear: 1, ...terms });

  test('holds beta of the index and the rest in cash, and cannot fall below 0', () => {
    const paid = (beta) => project(withFund({ beta, trackingError: 0.1 }, { years: 2 }), onePath(1, [100, 40, 80]));
    const cash = 0.4 * Math.exp(RATE);
    expect(paid(0.6).cashFlows[2]).toBeCloseTo(1000 - 100 * (0.6 * 0.4 + cash) * (0.6 * 2 + cash), 9);
    expect(paid(3).cashFlows[2]).toBe(1000);
    expect(paid(3).states.strike.every(Number.isFinite)).toBe(true);
  });

  test('strays from the index by its tracking error, and earns no more for it', () => {
    const { cashFlows } = project(
      withFund({ beta: 1, trackingError: 0.05 }, { years: 10, guarantee: 1e6 }),
      paths,
      stream('own'),
    );
    const ratios = cashFlows.slice(-paths.count).map((flow, p) => (1e6 - flow) / paths.prices[0][10 * paths.count + p]);
    const { mean, standardError } = moments(ratios);
    expect(Math.abs(mean - 1)).toBeLessThan(3.5 * standardError);
    const spread = moments(ratios.map(Math.log)).deviation / (0.05 * Math.sqrt(10));
    expect(Math.abs(spread - 1)).toBeLessThan(3.5 / Math.sqrt(2 * paths.count));
  });
});

test.each([
  [{ base: 'roll-up' }, ['base'], /needs a rollUpRate/],
  [{ rollUpRate: 0.03 }, ['rollUpRate'], /does not roll up/],
  [{ account: 5e4 }, ['account'], /guarantee or the premium/],
  [{ base: 'ratchet', premium: 100, account: 130 }, [], /in force.*today's base/],
  [{ base: 'roll-up', rollUpRate: 0.03, policyYear: 4 }, [], /in force.*today's base/],
  [{ guarantee: 1e5 }, ['guarantee'], /account would be the market's spot/],
  [{ account: 150, guarantee: 100, deathBenefit: { base: 'ratchet' } }, [], /deathBenefit.guarantee/],
  [{ base: 'ratchet', guarantee: 130, policyYear: 4, deathBenefit: {} }, [], /deathBenefit.guarantee/],
  [{ deathBenefit: {} }, ['deathBenefit'], /needs mortality/],
  [{ mortality: LAW }, ['age'], /age today/],
  [{ mortality: LAW, age: 3, policyYear: 9 }, ['age'], /cannot be in policy year 9/],
  [{ mortality: {}, age: 60 }, ['mortality'], /give the file/],
  [{ mortality: { ...LAW, file: 'q.csv' }, age: 60 }, ['mortality', 'file'], /belongs to a table/],
  [{ lapse: { rate: 0.1, schedule: [0.1] } }, ['lapse'], /either/],
])('%j is refused', (terms, key, message) => {
  const refusal = expect.objectContaining({ name: 'InputError', key, message: expect.stringMatching(message) });
  expect(() => make(gmmb, { years: 10, ...terms })).toThrow(refusal);
});

test.each([
  [{ lapse: { rate: 0.05, surrenderCharges: [0.07] } }, 1],
  [{ base: 'ratchet', months: 42 }, 1],
  [{ base: 'ratchet', months: 42, monthsToAnniversary: 6 }, 0],
  [{ base: 'ratchet', months: 42, account: 100 }, 0],
  [{ months: 42 }, 0],
])('in force with %j, the warnings of an age of the policy that is left out are %d', async (terms, count) => {
  const { warnings } = await load(gmmb, { account: 92, guarantee: 100, ...terms });
  expect(warnings).toEqual(Array(count).fill(expect.stringContaining('give policyYear')));
});
