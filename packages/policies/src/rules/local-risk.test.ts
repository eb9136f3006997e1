import { localRisk } from './local-risk.js';
import { call, fourWay, instrument, lognormal, lookbackWithFee, problemOf, put } from '../problem.fixture.js';
import { binomial, leaves, refusal, solved, SPOT, stock, worstError } from '../problem.fixture.js';

const start = { period: 0, price: SPOT, level: SPOT };

test('replicates a claim with dated cash flows in a binomial market with a rising rate', () => {
  const problem = problemOf(binomial(0.01), lookbackWithFee(4));
  const { capital, positions } = solved(localRisk, problem);
  expect(worstError(leaves(problem, capital, positions))).toBeLessThan(1e-4);
});

test("in an incomplete market the error has mean zero and is uncorrelated with each instrument's gain", () => {
  const farCall = instrument(
    'call',
    () => 0.03,
    (growth) => Math.max(growth - 1.2, 0),
  );
  const problem = problemOf(fourWay(), lookbackWithFee(1), [stock, farCall]);
  const { capital, positions } = solved(localRisk, problem);
  const results = leaves(problem, capital, positions);
  const growths = [1.4, 1.12, 0.93, 0.7];
  for (const payoff of [() => 1, stock.reduced(0).end, farCall.reduced(0).end]) {
    expect(results.reduce((sum, [p, error], k) => sum + p * error * payoff(growths[k]), 0)).toBeCloseTo(0, 5);
  }
  expect(worstError(results)).toBeGreaterThan(0.5);
});

test('its positions do not depend on the wealth', () => {
  const { positions } = solved(localRisk, problemOf(fourWay(), lookbackWithFee(3)));
  expect(positions({ ...start, wealth: 50 })).toEqual(positions({ ...start, wealth: -50 }));
});

test('redundant and worthless instruments change nothing, and it takes the smallest position', () => {
  const parity = instrument(
    'put',
    () => 0.09 - 1 + Math.exp(-0.02),
    (growth) => Math.max(1 - growth, 0),
  );
  const worthless = instrument(
    'far call',
    () => 0,
    (growth) => Math.max(growth - 9, 0),
  );
  const plain = solved(localRisk, problemOf(fourWay(), lookbackWithFee(3), [stock, call]));
  const crowded = solved(localRisk, problemOf(fourWay(), lookbackWithFee(3), [stock, call, parity, worthless, call]));
  const [shares, calls, puts, far, moreCalls] = crowded.positions(start);
  expect(crowded.capital).toBeCloseTo(plain.capital, 9);
  expect(shares - puts).toBeCloseTo(plain.positions(start)[0], 5);
  expect(calls + moreCalls + puts).toBeCloseTo(plain.positions(start)[1], 5);
  for (const idle of [far, calls - moreCalls, shares - calls + puts]) expect(idle).toBeCloseTo(0, 5);
});

test.each([0.03, 0.05])('with no volatility and a drift of %p it holds nothing and saves up the payoff', (drift) => {
  const { capital, positions } = solved(localRisk, problemOf(lognormal(0, drift), put(120, 2), [stock], 4));
  expect(capital).toBeCloseTo(Math.exp(-0.06) * (120 - SPOT * Math.exp(2 * drift)), 8);
  expect(positions({ ...start, level: 120 })).toEqual([0]);
});

test('far in the money, inside the grid and beyond it, a put is a short share', () => {
  const { positions } = solved(localRisk, problemOf(lognormal(0.2), put(SPOT, 2), [stock], 4));
  for (const price of [10, 1, 0.01]) expect(positions({ ...start, price })[0]).toBeCloseTo(-1, 3);
  for (const price of [1e3, 1e9]) expect(positions({ ...start, price })[0]).toBeCloseTo(0, 6);
});

test("a market's own finer dates change nothing", () => {
  const capital = (frequency?: number) =>
    solved(localRisk, problemOf({ ...lognormal(0.2), frequency }, put(SPOT, 2))).capital;
  expect(capital(12)).toBe(capital());
});

test('accepts costs and limits', () => {
  expect(
    refusal(localRisk, problemOf(fourWay(), put(90, 2), [{ ...stock, cost: 0.01, limits: [0, 1] }])),
  ).toBeUndefined();
});

test.each([
  [{ market: { ...fourWay(), quadrature: undefined } }, ['market', 'type'], /independent/],
  [{ claim: { ...put(90, 2), reduced: undefined } }, ['claim', 'type'], /reduced state/],
  [{ claim: { ...put(90, 2), frequency: 4 } }, ['hedge', 'rebalancesPerYear'], /multiple of 4.* use delta/],
  [{ instruments: [stock, { ...call, reduced: undefined }] }, ['hedge', 'instruments', 1], /outlive/],
  [{ market: lognormal(0.2), claim: { ...put(90, 2), reduced: undefined } }, ['claim', 'type'], /Use delta/],
])('refuses what it cannot solve (%#)', (change, key, reason) => {
  const problem = { ...problemOf(fourWay(), put(90, 2)), ...change };
  expect(refusal(localRisk, problem)).toEqual({ key, message: expect.stringMatching(reason) });
});

test('a solution that is not finite is an error', () => {
  const problem = problemOf({ ...fourWay(), discount: () => 0 }, put(90, 2), [stock]);
  expect(() => solved(localRisk, problem)).toThrow(/no finite solution/);
});
