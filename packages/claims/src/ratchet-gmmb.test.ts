import { create, evaluate, testOnRandomPaths } from './claims.fixture.js';
import { ratchetGmmb } from './index.js';

const threeYears = create(ratchetGmmb, { years: 3 });

test('it pays the shortfall below the best anniversary, date 0 included and maturity not', () => {
  const { cashFlows, levels } = evaluate(threeYears, 1, [
    [100, 130, 120, 90],
    [100, 80, 70, 95],
    [100, 105, 110, 150],
  ]);
  expect(cashFlows).toEqual([40, 5, 0].map((paid) => [0, 0, 0, paid]));
  expect(levels).toEqual([
    [100, 130, 130, 130],
    [100, 100, 100, 100],
    [100, 105, 110, 110],
  ]);
});

test('peaks between anniversaries do not count', () => {
  const { cashFlows, levels } = evaluate(threeYears, 2, [[100, 500, 130, 500, 120, 500, 90]]);
  expect(cashFlows).toEqual([[0, 0, 0, 0, 0, 0, 40]]);
  expect(levels).toEqual([[100, 100, 130, 130, 130, 130, 130]]);
});

test.each([12, 49, 252, 365])('a grid of %d steps a year finds each anniversary', (stepsPerYear) => {
  const rising = Array.from({ length: 3 * stepsPerYear + 1 }, (_, date) => 100 + date);
  const { levels } = evaluate(threeYears, stepsPerYear, [rising]);
  expect([...new Set(levels[0])]).toEqual([100, 100 + stepsPerYear, 100 + 2 * stepsPerYear]);
});

test('18 months have the anniversaries 0 and 1', () => {
  const claim = create(ratchetGmmb, { months: 18 });
  expect(claim).toMatchObject({ years: 1.5, frequency: 1, states: [{ name: 'ratchet', scale: 'level' }] });
  expect(evaluate(claim, 2, [[100, 140, 120, 110]]).cashFlows).toEqual([[0, 0, 0, 10]]);
});

describe.each([0.5, 2.25, 3])('over %d years', (years) => testOnRandomPaths(create(ratchetGmmb, { years })));
