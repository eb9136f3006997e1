import { createSchedule } from '@longhedge/core';
import { surplusChanges } from './surplus-changes.js';

/** The penalty of a quarterly surplus, and its slope in each date by the chain rule. */
function penalty(surplus, reportsPerYear?) {
  const loss = surplusChanges.create({ reportsPerYear });
  const slopes = new Float64Array(surplus.length);
  const root = loss.path(Float64Array.from(surplus), slopes, createSchedule((surplus.length - 1) / 4, 4));
  return { value: loss.value(root, []), slopes: [...slopes].map((slope) => slope * loss.slope(root, [])) };
}

const near = (values) => values.map((value) => expect.closeTo(value, 10));
const SURPLUS = [0, 3, 1, -2, 4, 6];

test.each([
  ['every trading date', undefined, 9 + 4 + 9 + 36 + 4, [-6, 10, 2, -18, 8, 4]],
  ['each half-year and at maturity', 2, 1 + 9 + 4, [-2, 0, -4, 0, 2, 4]],
  ['each year and at maturity', 1, 16 + 4, [-8, 0, 0, 0, 4, 4]],
])('the penalty sums the squared changes between reports on %s', (_, reportsPerYear, value, slopes) => {
  expect(penalty(SURPLUS, reportsPerYear)).toEqual({ value: expect.closeTo(value, 10), slopes: near(slopes) });
});

test('the level of the surplus does not count, and a steady one has no penalty and no slope', () => {
  expect(penalty(SURPLUS.map((each) => each - 50))).toEqual(penalty(SURPLUS));
  expect(penalty([7, 7, 7])).toEqual({ value: 0, slopes: [0, 0, 0] });
});

test('reports must fall on trading dates', () => {
  const check = (reportsPerYear) => () =>
    surplusChanges.create({ reportsPerYear }).check({ schedule: createSchedule(2, 12) });
  for (const wrong of [5, 24]) expect(check(wrong)).toThrow('must divide hedge.rebalancesPerYear, 12');
  for (const right of [undefined, 4, 12]) expect(check(right)).not.toThrow();
});
