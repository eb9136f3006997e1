import { discountWith, near, PRICES, quoteOnCurve, slopes } from './curve.fixture.js';
import { future } from './future.js';

const discount = discountWith(0);
const parameters = { tenor: 0.75 };

test('it trades at the forward price, ends at the spot, and rolls', () => {
  const { begin, end } = quoteOnCurve(future, parameters);
  const forwards = [0.75, 0.75, 0.75, 1.5].map(
    (expiry, i) => (PRICES[2 * i] * Math.exp(-0.03 * (expiry - i / 4)) * discount(i / 4)) / discount(expiry),
  );
  expect(begin).toEqual(near(forwards));
  expect(end.slice(0, 3)).toEqual(near([forwards[1], forwards[2], PRICES[6]]));
});

test('delta and rho are the slopes of its price, discounted from when a change is paid', () => {
  const { delta, rho } = quoteOnCurve(future, parameters);
  const paidLater = (all) => all.map((slope, i) => (slope * discount((i + 1) / 4)) / discount(i / 4));
  const inPrice = slopes(future, parameters, 1, (by) => ({ prices: PRICES.map((price) => price + by) }));
  expect(delta).toEqual(near(paidLater(inPrice)));
  expect(rho).toEqual(near(paidLater(slopes(future, parameters, 1e-4, (rise) => ({ rise }))), 4));
});

test('one that lasts a period moves like a share less its dividends', () => {
  expect(quoteOnCurve(future, {}).delta).toEqual(near(Array(4).fill(Math.exp(-0.03 / 4))));
});
