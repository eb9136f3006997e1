import { call, fourWay, lognormal, normalCdf, problemOf, put, refusal, solved, stock } from '../problem.fixture.js';
import { deltaWith, europeanCall } from '../problem.fixture.js';
import { whalleyWilmott } from './whalley-wilmott.js';

const delta = deltaWith();
const RATE = 0.03;
const withAversion = (aversion: number) => ({
  ...whalleyWilmott,
  create: (_: object, context) => whalleyWilmott.create({ aversion }, context),
});
const underlying = (cost: number) => ({ ...stock, cost, expires: () => false });

describe.each([
  { strike: 1, volatility: 0.2, years: 30 / 365, perYear: 365, cost: 0.01, aversion: 1 },
  { strike: 85, volatility: 0.3, years: 10, perYear: 1, cost: 0.002, aversion: 0.05 },
])('on a call struck at $strike', ({ strike, volatility, years, perYear, cost, aversion }) => {
  const market = { ...lognormal(volatility, 0.08, RATE), spot: strike };
  const problem = problemOf(market, europeanCall(strike, years), [underlying(cost)], perYear);
  const { positions } = solved(withAversion(aversion), problem);

  test('the band has the Black-Scholes delta at its centre and gamma in its width, up to the last period', () => {
    for (let period = 0; period < problem.schedule.periods; period++) {
      const left = years - period / perYear;
      const deviation = volatility * Math.sqrt(left);
      for (let d1 = -4; d1 <= 4; d1 += 0.13) {
        const price = strike * Math.exp(d1 * deviation - RATE * left - deviation ** 2 / 2);
        const [lower, upper] = [-99, 99].map((held) => positions({ period, price, level: strike, held })[0]);
        const gamma = Math.sqrt(
          (2 * aversion * ((upper - lower) / 2) ** 3) / (3 * Math.exp(-RATE * left) * cost * price),
        );
        expect(Math.abs((lower + upper) / 2 - normalCdf(d1))).toBeLessThan(2e-3);
        // As a share of the greatest gamma of that date.
        const scaled = gamma * price * deviation * Math.sqrt(2 * Math.PI);
        expect(Math.abs(scaled - Math.exp((-d1 * d1) / 2))).toBeLessThan(0.01);
      }
    }
  });

  test('a position inside the band is left alone', () => {
    const today = { period: 0, price: strike, level: strike };
    const held = positions({ ...today, held: -99 })[0] + 0.01;
    expect(positions({ ...today, held })).toEqual([held]);
  });
});

test('with no cost it is the delta hedge, to the last bit', () => {
  const problem = problemOf(lognormal(0.2), put(85, 2), [underlying(0)], 4);
  const [band, plain] = [solved(withAversion(1), problem), solved(delta, problem)];
  for (const period of [0, 3, 7]) {
    for (const price of [1e-9, 60, 85, 99, 1e9]) {
      const situation = { period, price, level: 85, held: -0.4 };
      expect(band.positions(situation)).toEqual(plain.positions(situation));
    }
  }
});

test.each([
  [lognormal(0.2), [underlying(0), call], ['hedge', 'instruments'], /has 2 instruments/],
  [lognormal(0.2), [call], ['hedge', 'instruments', 0], /call is not the underlying/],
  [lognormal(0.2), [{ ...call, expires: () => false, reduced: undefined }], ['hedge', 'instruments', 0], /not the/],
  [fourWay(), [underlying(0)], ['market', 'type'], /needs a pricing measure/],
])('refuses what its formula does not cover (%#)', (market, instruments, key, reason) => {
  const found = refusal(withAversion(1), problemOf(market, put(85, 2), instruments));
  expect(found).toEqual({ key, message: expect.stringMatching(reason) });
});

test('refuses a claim with no reduced state, and names delta', () => {
  const problem = problemOf(lognormal(0.2), { ...put(85, 2), reduced: undefined }, [underlying(0)]);
  expect(refusal(withAversion(1), problem)).toEqual({
    key: ['claim', 'type'],
    message: expect.stringMatching(/^whalley-wilmott needs .* no such reduced state\. Use delta/),
  });
});
