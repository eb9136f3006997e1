import { createSchedule } from '@longhedge/core';
import { deficiency } from './deficiency.js';
import { risk } from './sample.fixture.js';

function along(loss, surplus) {
  const slopes = new Float64Array(surplus.length);
  const amount = loss.path(Float64Array.from(surplus), slopes, createSchedule(surplus.length - 1, 1));
  return { amount, slopes: [...slopes] };
}

const loss = deficiency.create({ level: 0.7 });

test.each([
  ['between two surpluses', [1, -4, 2, 3], 4, [0, -1, 0, 0]],
  ['today', [-5, -4, 2, 3], 5, [-1, 0, 0, 0]],
  ['at maturity', [1, -4, 2, -6], 6, [0, 0, 0, -1]],
  ['below 0 where the surplus never is', [3, 2, 5, 4], -2, [0, -1, 0, 0]],
  ['counted once where two dates tie', [0, -4, -4, 1], 4, [0, -1, 0, 0]],
])('the greatest deficiency may be %s', (_, surplus, amount, slopes) => {
  expect(along(loss, surplus)).toEqual({ amount, slopes });
});

test('the mean loss is the mean of the worst 30% of the deficiencies, though every path ends in surplus', () => {
  const amounts = Float64Array.from([3, 9, 1, 10, 5, 2, 8, 4, 7, 6], (dip) => along(loss, [0, -dip, 20]).amount);
  expect(risk(loss, amounts)).toBeCloseTo((8 + 9 + 10) / 3, 12);
});

test('it asks for limits under its own name, unless risk earns no premium', () => {
  const problem = { market: { spot: 100 }, claim: {}, instruments: [{ label: 'underlying' }] };
  expect(() => loss.check(problem)).toThrow('the deficiency loss needs limits on every instrument');
  expect(() => loss.check({ ...problem, instruments: [{ limits: [-2, 2] }] })).not.toThrow();
  expect(() => loss.check({ ...problem, market: { spot: 100, riskNeutral: true } })).not.toThrow();
});
