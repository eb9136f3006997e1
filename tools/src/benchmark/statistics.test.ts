import { countWithin, inTurn, median } from './statistics.js';

test('the median sorts by value, and averages the middle pair', () => {
  expect(median([10, 9, 100])).toBe(10);
  expect(median([4, 1, 30, 2])).toBe(3);
  expect(() => median([])).toThrow('no samples');
});

test('a sample holds what fits, and at least one piece', () => {
  expect(countWithin(1, 0.3)).toBe(3);
  expect(countWithin(1, 5)).toBe(1);
});

test('each round starts one place later', () => {
  expect([0, 1, 2, 3].map((round) => inTurn([...'abc'], round).join(''))).toEqual(['abc', 'bca', 'cab', 'abc']);
});
