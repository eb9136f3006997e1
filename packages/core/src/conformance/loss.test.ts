import { InputError } from '../input-error.js';
import { counter, pluginOf, testFaults } from './faults.fixture.js';
import { checkLoss } from './index.js';

const tick = counter();
const mean = (errors) => errors.reduce((sum, error) => sum + error) / errors.length;

/** The fall of the surplus over the term. */
function fall(surplus, slopes, { periods }) {
  [slopes[0], slopes[periods]] = [1, -1];
  return surplus[0] - surplus[periods];
}

const variance = {
  value: (error, [centre]) => (error - centre) ** 2,
  slope: (error, [centre]) => 2 * (error - centre),
  scalars: { fit: (errors) => [mean(errors)], slopes: (error, [centre]) => [2 * (centre - error)] },
  path: fall,
  review: () => undefined,
  check() {
    throw new InputError('a loss may refuse a problem');
  },
};
const MONETARY = {
  monetary: true,
  value: (error, [centre]) => error + (error - centre) ** 2,
  slope: (error, [centre]) => 1 + 2 * (error - centre),
};
const scalars = (change) => ({ scalars: { ...variance.scalars, ...change } });

testFaults((fault) => checkLoss(pluginOf('loss', () => ({ ...variance, ...fault }))), MONETARY, [
  ['monetary', 'every error rises by 1', { monetary: true }],
  ['finite', 'is NaN', { value: (error) => error ** 1.5 }],
  ['finite', 'slope(0) is Infinity', { slope: (error) => 1 / error }],
  ['finite', 'fit gives [NaN]', scalars({ fit: () => [NaN] })],
  ['determinism', 'on another instance', { value: tick }],
  ['slope', 'finite difference', { slope: (error, [centre]) => 2.001 * (error - centre) }],
  ['fit', 'must minimise', scalars({ fit: (errors) => [mean(errors) + 0.02] })],
  ['fit', 'reorder', scalars({ fit: (errors) => [mean(errors.sort())] })],
  ['scalar slopes', 'finite difference', scalars({ slopes: (error, [centre]) => [2 * (error - centre)] })],
  ['scalar slopes', '0 numbers for 1 scalars', scalars({ slopes: () => [] })],
  ['path', 'date 0 is 1, but a finite difference gives -1', { path: (...given) => -fall(...given) }],
  ['path', 'date 1 is 0, but a finite difference', { path: (...given) => fall(...given) + 0.01 * given[0][1] }],
  ['path', 'path gives NaN', { path: (surplus) => surplus[0] / surplus[1] }],
  ['path', 'must not change', { path: (surplus, ...rest) => fall(surplus.sort(), ...rest) }],
  ['path', 'same surplus again', { path: tick }],
  ['review', 'not false', { review: () => false }],
  ['check', 'only an InputError', { check: (problem) => problem.hedge.limits }],
]);

test('a kink passes with the slope of either side', () => {
  for (const atKink of [0, 1]) {
    const hinge = { value: (error) => Math.max(error, 0), slope: (error) => (error === 0 ? atKink : +(error > 0)) };
    expect(checkLoss(pluginOf('loss', () => hinge))).toContain('slope');
  }
});
