import { none } from './none.js';
import { call, fourWay, problemOf, put, solved, stock } from '../problem.fixture.js';

test('holds nothing, and asks for no capital', () => {
  const { capital, positions } = solved(none, problemOf(fourWay(), put(90, 2), [stock, call]));
  expect(positions({ period: 0, price: 80, level: 90 })).toEqual([0, 0]);
  expect(capital).toBeUndefined();
});
