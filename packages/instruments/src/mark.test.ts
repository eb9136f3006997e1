import { bond } from './bond.js';
import { discountWith, quoteOnCurve, SCHEDULE } from './curve.fixture.js';
import { future } from './future.js';
import { create, IID_MARKET } from './instruments.fixture.js';
import { put } from './put.js';
import { swap } from './swap.js';
import { underlying } from './underlying.js';

const market = { spot: 100, dividendYields: [0.03], discount: discountWith(0) };
const markOf = (plugin, parameters, terms, today = market) =>
  create(plugin, parameters, market, SCHEDULE).mark(terms, today, {});

test.each([
  [underlying, {}],
  [future, { tenor: 0.75 }],
  [bond, { tenor: 5 }],
  [swap, { tenor: 5 }],
])('a new contract is marked at its first quote: %#', (plugin, parameters) => {
  expect(markOf(plugin, parameters, {}).price).toBeCloseTo(quoteOnCurve(plugin, parameters).begin[0], 8);
});

test('a swap above the par rate is worth the extra coupons', () => {
  const { strike } = markOf(swap, { tenor: 2 }, {});
  const { price } = markOf(swap, { tenor: 2 }, { strike: strike + 0.01, years: 2 });
  expect(price).toBeCloseTo(market.discount(1) + market.discount(2), 10);
});

test("a held option keeps its terms, and a new one takes today's price", () => {
  const [{ mark }, today] = [create(put, { moneyness: 0.9 }), { ...IID_MARKET, spot: 80 }];
  expect(mark({ strike: 90, years: 0.25 }, today, {})).toEqual({ strike: 90, years: 0.25, price: 10 + 0.025 * 80 });
  expect(mark({}, today, {})).toMatchObject({ strike: 72, years: 0.5 });
});
