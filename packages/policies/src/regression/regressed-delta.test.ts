import type { Claim, Problem } from '@longhedge/core';
import { deltaWith, normalCdf, policyOf, problemOf, refusal, solved, SPOT, stock } from '../problem.fixture.js';
import { byFormula, compare, deltaRule, guarantee, RATE, simulated } from './simulated.fixture.js';

const REGRESSION = { method: 'regression', paths: 8192 } as const;
const FEW = { method: 'regression', paths: 1024 } as const;
const market = simulated([0.15]);

const CDF = Array.from({ length: 1601 }, (_, i) => normalCdf((i - 800) / 100));

/** The Black-Scholes delta of a put, to 0.002. */
function putDelta(moneyness: number, volatility: number, years: number) {
  const score = (Math.log(moneyness) + (RATE + volatility ** 2 / 2) * years) / (volatility * Math.sqrt(years));
  return CDF[Math.min(Math.max(Math.round(100 * score) + 800, 0), 1600)] - 1;
}

const against = (problem: Problem, units: Parameters<typeof byFormula>[1]) =>
  compare(problem, deltaRule(problem, { paths: REGRESSION.paths }), byFormula(problem, units));

test.each([
  ['a put', guarantee(10), 2],
  ['a put that is hedged daily', guarantee(1 / 12), 252],
  ['a ratchet', guarantee(3, { ratchets: true }), 12],
  ['a put with dates between the trades', { ...guarantee(4), frequency: 12 }, 2],
])('for %s it hedges within 2%% of the recursion, on paths that drift away', (_, claim, perYear) => {
  const problem = problemOf(market, claim, [stock], perYear);
  const { gap, ratio } = compare(problem, deltaRule(problem, REGRESSION), deltaRule(problem));
  expect(gap).toBeLessThan(0.015);
  expect(Math.abs(ratio - 1)).toBeLessThan(0.02);
});

test('auto takes the recursion where it applies, and the regression elsewhere', () => {
  const data = (claim: Claim, method: 'auto' | 'recursion' | 'regression') =>
    policyOf(deltaWith({ ...FEW, method })).solve(problemOf(market, claim)).data;
  expect(data(guarantee(2), 'auto')).toEqual(data(guarantee(2), 'recursion'));
  expect(data({ ...guarantee(2), reduced: undefined }, 'auto')).toEqual(data(guarantee(2), 'regression'));
  expect(data(guarantee(2), 'auto')).not.toEqual(data(guarantee(2), 'regression'));
});

test("reads the market's state, and holds it fixed", () => {
  const problem = problemOf(simulated([0.1, 0.2, 0.3]), guarantee(2), [stock], 6);
  const { gap, ratio } = against(problem, ({ prices, marketStates }, path, left) =>
    putDelta(prices[0][path] / SPOT, marketStates.volatility[path], left),
  );
  expect(gap).toBeLessThan(0.025);
  expect(ratio).toBeLessThan(1.02);
});

test('gives a stochastic claim the same draws on every bump, and finds its fund among idle and repeated states', () => {
  const tracking = 0.1;
  const claim: Claim = {
    years: 3,
    frequency: 4,
    stochastic: true,
    states: [
      { name: 'fund', scale: 'level' },
      { name: 'copy', scale: 'level' },
      { name: 'empty', scale: 'level' },
      { name: 'idle', scale: 'ratio' },
    ],
    evaluate({ grid, count, prices: [price] }, { cashFlows, states: { fund, copy, empty, idle } }, random) {
      const step = tracking / Math.sqrt(grid.stepsPerYear);
      fund.fill(SPOT, 0, count);
      for (let at = count; at < price.length; at++) {
        const own = Math.exp(step * (random?.normal() ?? NaN) - step ** 2 / 2);
        fund[at] = (fund[at - count] * own * price[at]) / price[at - count];
      }
      copy.set(fund);
      empty.fill(0);
      idle.fill(3);
      for (let at = grid.steps * count; at < price.length; at++) cashFlows[at] = Math.max(SPOT - fund[at], 0);
    },
  };
  const { gap } = against(problemOf(market, claim, [stock], 4), ({ prices, claimStates: { fund } }, path, left) => {
    return (putDelta(fund[path] / SPOT, Math.hypot(0.15, tracking), left) * fund[path]) / prices[0][path];
  });
  expect(gap).toBeLessThan(0.01);
});

test('a claim with no states that takes a share of the price each year is hedged by the shares still to come', () => {
  const claim: Claim = {
    years: 3,
    frequency: 1,
    evaluate({ grid, count, prices: [price] }, { cashFlows }) {
      for (let at = 0; at < price.length; at++) {
        if (Math.floor(at / count) % grid.stepsPerYear === 0) cashFlows[at] = -0.1 * price[at];
      }
    },
  };
  expect(against(problemOf(market, claim, [stock], 4), (_, __, left) => -0.1 * Math.ceil(left)).gap).toBeLessThan(1e-3);
});

const unitsOf = (claim: Claim, within = market) => {
  const { positions } = solved(deltaWith(FEW), problemOf(within, claim, [stock], 4));
  return (period: number, price: number) => positions({ period, price, level: SPOT })[0];
};

test.each([1e-9, 1e9])('a claim of %p times the size has as many times the delta', (size) => {
  expect(unitsOf(guarantee(2, { size }))(3, 75) / size).toBeCloseTo(unitsOf(guarantee(2))(3, 75), 3);
});

test('solves on the approximation of a claim', () => {
  const claim = { ...guarantee(2), approximation: guarantee(2, { size: 2 }) };
  expect(unitsOf(claim)(0, SPOT)).toBeCloseTo(2 * unitsOf(guarantee(2))(0, SPOT), 4);
});

test('far outside the sample the position is worth no more than the strike or the share', () => {
  const units = unitsOf(guarantee(2));
  for (let period = 0; period < 8; period++) {
    for (const price of [0, 1e-9, 1, 1e4, 1e12]) {
      expect(Math.abs(units(period, price) * price)).toBeLessThanOrEqual(1.1 * Math.max(SPOT, price));
    }
  }
});

test('with no volatility, a put that ends out of the money has no delta', () => {
  expect(unitsOf(guarantee(2), simulated([0]))(0, SPOT)).toBeCloseTo(0, 2);
});

test('cash flows that are not finite are an error', () => {
  expect(() => unitsOf(guarantee(2, { size: NaN }))).toThrow(/no finite solution/);
});

test('refuses a sample that would not fit in memory, and says how many paths would', () => {
  const problem = problemOf(market, { ...guarantee(30), frequency: 12 }, [stock], 12);
  expect(refusal(deltaWith({ ...REGRESSION, paths: 4e6 }), problem)).toEqual({
    key: ['policy', 'paths'],
    message: expect.stringMatching(/at most 347222,/),
  });
});

describe('a stored solution is refused', () => {
  const [policy, problem] = [policyOf(deltaWith(FEW)), problemOf(market, guarantee(2))];
  const stored = JSON.stringify(policy.solve(problem).data);

  test.each([
    ['of another version', /"version":1/, '"version":2'],
    ['of another claim', /"name":"level"/, '"name":"strike"'],
    ['with a period too many', /"periods":\[(\[.*?\}\]\}\]),/, '"periods":[$1,$1,'],
    ['with no periods', /"periods"/, '"other"'],
    ['with an unknown variable', /"index":\[\d/, '"index":[9'],
    ['with knots out of order', /"knots":\[([^,]+),([^,\]]+)/, '"knots":[$2,$1'],
    ['with a value that is no number', /"values":\[[^,]+/, '"values":[null'],
    ['with a term that is null', /\[\{"level"/, '[null,{"level"'],
  ])('%s', (_, part, damage) => {
    const data = JSON.parse(stored.replace(part, damage));
    expect(() => policy.rule({ data }, problem)).toThrow(/stored solution is damaged/);
  });
});
