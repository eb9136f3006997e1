import { bond } from './bond.js';
import { discountWith, near, quoteOnCurve, SCHEDULE, slopes } from './curve.fixture.js';
import { create, refusal } from './instruments.fixture.js';

const discount = discountWith(0);
const TIMES = [0, 0.25, 0.5, 0.75];

test('on a certain curve it costs its forward price, and earns what cash does', () => {
  const { begin, end } = quoteOnCurve(bond, { tenor: 10 });
  expect(begin).toEqual(near(TIMES.map((time) => (100 * discount(time + 10)) / discount(time))));
  expect(end).toEqual(near(TIMES.map((time, i) => (begin[i] * discount(time)) / discount(time + 0.25))));
});

test('rho is the slope of its price in all rates', () => {
  const { rho } = quoteOnCurve(bond, { tenor: 10 });
  expect(rho).toEqual(
    near(
      slopes(bond, { tenor: 10 }, 1e-5, (rise) => ({ rise })),
      3,
    ),
  );
});

test('a bond of one period pays 100, and a shorter one is refused', () => {
  expect(quoteOnCurve(bond, { tenor: 0.2499 }).end).toEqual([100, 100, 100, 100]);
  expect(() => create(bond, { tenor: 0.2 }, { discount }, SCHEDULE)).toThrow(refusal('tenor', /between two trades/));
});
