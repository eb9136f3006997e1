import reference from '@stdlib/math-base-special-erfc';
import { erfc } from './erfc.js';

test('it agrees with @stdlib, far into the tail', () => {
  let worst = 0;
  for (let x = -7; x < 26; x += 0.00137) worst = Math.max(worst, Math.abs(erfc(x) / reference(x) - 1) / (1 + x * x));
  expect(worst).toBeLessThan(1e-15);
});

test('it has the right limits', () => {
  expect([-Infinity, 40, Infinity, NaN].map(erfc)).toEqual([2, 0, 0, NaN]);
});
