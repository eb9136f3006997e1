import type { Problem } from '@longhedge/core';
import { cvar } from './index.js';
import { average, fitted, normals, risk } from './sample.fixture.js';

const create = (level: number) => cvar.create({ level }, { data: undefined });

test.each([0.5, 0.95, 0.99])('at %d its least mean is the average of the worst errors', (level) => {
  const [loss, errors] = [create(level), normals(1000, -3, 40)];
  const worst = errors.toSorted().subarray(Math.round(1000 * level));
  expect(risk(loss, errors)).toBeCloseTo(average(worst, Number), 9);
  const [threshold] = fitted(loss, errors);
  for (const shift of [-20, 20]) expect(risk(loss, errors, [threshold + shift])).toBeGreaterThan(risk(loss, errors));
});

test('a path on the edge of the tail counts in part, and the errors keep their order', () => {
  const errors = Float64Array.of(10, 1, 100, 2);
  expect(risk(create(0.7), errors)).toBeCloseTo((0.25 * 100 + 0.05 * 10) / 0.3, 10);
  expect(risk(create(0.9999), errors)).toBe(100);
  expect([...errors]).toEqual([10, 1, 100, 2]);
});

test.each([-5, 1.9, 2.1, 300])('has the slope of its value in the threshold, at an error of %d', (error) => {
  const loss = create(0.95);
  const difference = (loss.value(error, [2.001]) - loss.value(error, [1.999])) / 0.002;
  expect(loss.scalars?.slopes?.(error, [2])[0]).toBeCloseTo(difference, 6);
});

describe('limits', () => {
  const check = (riskNeutral: boolean | undefined, ...limits: (number[] | undefined)[]) => {
    const instruments = limits.map((each, i) => ({ label: `option ${i}`, limits: each }));
    return () =>
      create(0.95).check?.({ market: { riskNeutral, spot: 100 }, claim: {}, instruments } as unknown as Problem);
  };

  test.each([[undefined], [[0, Infinity]]])('of %j are refused, at the instrument and with the reason', (limits) => {
    const message = expect.stringMatching(/option 1 has none.*premium/);
    expect(check(undefined, [-1, 1], limits)).toThrow(
      expect.objectContaining({ name: 'InputError', key: ['hedge', 'instruments', 1], message }),
    );
  });

  test('are enough, and a risk-neutral market needs none', () => {
    expect(check(false, [-1, 1], [0, 5])).not.toThrow();
    expect(check(true, undefined)).not.toThrow();
  });
});
