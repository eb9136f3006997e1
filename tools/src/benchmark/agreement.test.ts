import { requireAgreement } from './agreement.js';

const native = { loss: 200, gradient: [30, 40] };

test('rounding passes, and is measured', () => {
  const { loss, gradient } = requireAgreement('jax', { loss: 200.01, gradient: [30.04, 40] }, native);
  expect(loss).toBeCloseTo(5e-5, 9);
  expect(gradient).toBeCloseTo(8e-4, 9);
});

test.each([
  { loss: 200.03, gradient: [30, 40] },
  { loss: 200, gradient: [30.06, 40] },
  { loss: 200, gradient: [NaN, 40] },
  { loss: 200, gradient: [30] },
])('refuses %j', (reply) => {
  expect(() => requireAgreement('jax', reply, native)).toThrow(/^jax .* native/);
});
