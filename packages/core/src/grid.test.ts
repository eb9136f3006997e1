import { createSchedule, wholeSteps } from './grid.js';

test('a count of steps is whole within 1e-6, and never zero', () => {
  expect(wholeSteps(30 / 365, 365)).toBe(30);
  expect(wholeSteps(0.08333333, 12)).toBe(1);
  expect(wholeSteps(0.0833, 12)).toBeUndefined();
  expect(wholeSteps(1e-9, 1)).toBeUndefined();
});

test('paths run on the least common multiple of the frequencies', () => {
  expect(createSchedule(10, 4, [1, 6])).toEqual({
    stepsPerYear: 12,
    steps: 120,
    rebalancesPerYear: 4,
    periods: 40,
    stride: 3,
  });
});

test('a term that is no whole number of periods is refused', () => {
  expect(() => createSchedule(2.5, 1, [12])).toThrow(/2.5 steps, which is not a whole number/);
});
