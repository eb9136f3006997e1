import { create, evaluate, testOnRandomPaths } from './claims.fixture.js';
import { european } from './index.js';

describe.each([
  ['call', [15, 0, 0]],
  ['put', [0, 0, 25]],
])('a %s', (option, payoffs) => {
  const claim = create(european, { option, strike: 105, years: 2 });
  const ends = [120, 105, 80];

  test.each([1, 6])('pays at maturity alone, at %d steps a year', (stepsPerYear) => {
    const before = Array.from({ length: 2 * stepsPerYear }, (_, date) => (date % 2 ? 300 : 100));
    const histories = ends.map((end) => [...before, end]);
    const { cashFlows, levels } = evaluate(claim, stepsPerYear, histories);
    expect(cashFlows).toEqual(payoffs.map((payoff) => [...before.map(() => 0), payoff]));
    expect(new Set(levels.flat())).toEqual(new Set([105]));
  });

  testOnRandomPaths(claim);
});
