import fc from 'fast-check';
import { fitAxis } from './axis.js';

test('an axis holds its values and has a few rising ticks, at any scale', () => {
  const values = fc
    .tuple(
      fc.array(fc.integer({ min: -1e6, max: 1e6 }), { minLength: 1, maxLength: 4 }),
      fc.integer({ min: -18, max: 15 }),
    )
    .map(([digits, exponent]) => digits.map((value) => value * 10 ** exponent));
  const holds = fc.property(values, fc.constantFrom('linear', 'from-zero', 'log'), (sample, scale) => {
    const { domain, ticks, unit, log } = fitAxis({ title: '', scale }, sample);
    expect(log).toBe(scale === 'log' && sample.every((value) => value > 0));
    expect(Math.min(...sample) / unit).toBeGreaterThanOrEqual(domain[0]);
    expect(Math.max(...sample) / unit).toBeLessThan(domain[1]);
    expect(ticks.length).toBeGreaterThanOrEqual(2);
    expect(ticks.length).toBeLessThanOrEqual(8);
    expect(ticks.slice(1).every((tick, i) => tick > ticks[i])).toBe(true);
  });
  fc.assert(holds, { seed: 1, numRuns: 1000 });
});
