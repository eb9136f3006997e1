import { call, fourWay, lognormal, lookbackWithFee, problemOf, put } from '../problem.fixture.js';
import { deltaWith, normalCdf, policyOf, refusal, solved, SPOT, stock } from '../problem.fixture.js';

const delta = deltaWith();

const putDelta = (moneyness: number, volatility: number, years: number) =>
  normalCdf((Math.log(moneyness) + (0.03 + volatility ** 2 / 2) * years) / (volatility * Math.sqrt(years))) - 1;

test.each([
  [0.15, 10, 4],
  [0.2, 30 / 365, 365],
  [0.6, 30, 1],
])('is the Black-Scholes delta at volatility %p over %p years, up to the last period', (volatility, years, perYear) => {
  const problem = problemOf(lognormal(volatility), put(85, years), [stock], perYear);
  const { positions } = solved(delta, problem);
  for (const period of [0, problem.schedule.periods - 2, problem.schedule.periods - 1]) {
    const left = years - period / perYear;
    for (let score = -4; score <= 4; score += 0.13) {
      const moneyness = Math.exp(score * volatility * Math.sqrt(left));
      const [units] = positions({ period, price: 85 * moneyness, level: 85 });
      expect(Math.abs(units - putDelta(moneyness, volatility, left))).toBeLessThan(2e-3);
    }
  }
});

test('a put stays near one short share however far the price falls', () => {
  const { positions } = solved(delta, problemOf(lognormal(0.9), put(SPOT, 30)));
  expect(Math.abs(positions({ period: 0, price: 1e-20, level: SPOT })[0] + 1)).toBeLessThan(0.2);
});

test('holds the level fixed, and counts only the later cash flows', () => {
  const { positions } = solved(delta, problemOf(lognormal(0.2), lookbackWithFee(3)));
  expect(positions({ period: 2, price: 90, level: 90 })[0]).toBeCloseTo(putDelta(1, 0.2, 1) - 0.01, 2);
});

test('works when the claim has dates between the trades', () => {
  const { positions } = solved(delta, problemOf(lognormal(0.2), { ...put(SPOT, 3), frequency: 4 }));
  expect(positions({ period: 1, price: 72, level: SPOT })[0]).toBeCloseTo(putDelta(0.9, 0.2, 2), 3);
});

test('shares the delta among instruments of any tenor by least norm, and holds none that has no delta', () => {
  const { positions } = solved(
    delta,
    problemOf(lognormal(0.2), put(SPOT, 2), [stock, { ...call, reduced: undefined }]),
  );
  const start = { period: 0, price: SPOT, level: SPOT };
  const [first, second] = positions({ ...start, deltas: [0.6, -0.3] });
  expect(0.6 * first - 0.3 * second).toBeCloseTo(putDelta(1, 0.2, 2), 3);
  expect(first / second).toBeCloseTo(-2, 12);
  expect(positions({ ...start, deltas: [0, 1e-30] })).toEqual([0, 0]);
});

test('with no volatility a put is a short share or nothing', () => {
  const { positions } = solved(delta, problemOf(lognormal(0), put(SPOT, 2), [stock], 4));
  expect(positions({ period: 0, price: 70, level: SPOT })[0]).toBeCloseTo(-1, 6);
  expect(positions({ period: 0, price: SPOT, level: SPOT })[0]).toBeCloseTo(0, 6);
});

test('refuses a market with no pricing measure', () => {
  expect(refusal(delta, problemOf(fourWay(), put(SPOT, 2)))).toEqual({
    key: ['market', 'type'],
    message: expect.stringMatching(/needs a pricing measure/),
  });
});

test('asked for the recursion, it names the state that keeps it from a market, and says what to do', () => {
  const { pricing, ...rest } = lognormal(0.2);
  const market = { ...rest, states: ['variance'], pricing: pricing && { ...pricing, quadrature: undefined } };
  const problem = problemOf(market, put(SPOT, 2));
  expect(refusal(deltaWith({ method: 'recursion' }), problem)?.message).toMatch(/its state \(variance\)\. Use delta/);
  expect(refusal(delta, problem)).toBeUndefined();
});

test.each([
  ['nothing', () => null],
  ['no grid', (table) => ({ ...table, reach: null })],
  ['a period cut short', (table) => ({ ...table, periods: [table.periods[0].slice(0, 99), table.periods[1]] })],
  ['a period that is no text', (table) => ({ ...table, periods: [7, 7] })],
])('a stored table with %s is refused', (_, damage) => {
  const [policy, problem] = [policyOf(delta), problemOf(lognormal(0.2), put(SPOT, 2))];
  const data = damage(policy.solve(problem).data);
  expect(() => policy.rule({ data }, problem)).toThrow(/stored solution .*solve it again/);
});
