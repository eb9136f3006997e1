import { blackScholesMarket, quote } from '../markets.fixture.js';
import { blackScholesOption } from '../index.js';

const option = { right: 'call', spot: 100, strike: 100, years: 1, rate: 0.05, volatility: 0.2 };

test('the price follows from a table of the normal distribution', () => {
  // Here d1 = 0.35 and d2 = 0.15.
  const { price, delta } = blackScholesOption(option);
  expect(delta).toBeCloseTo(0.636830651, 8);
  expect(price).toBeCloseTo(63.6830651 - 55.9617692 * Math.exp(-0.05), 6);
});

test('the market prices as the function does, whatever its drift', () => {
  const market = blackScholesMarket({ rate: 0.05, volatility: 0.2, drift: -0.3 });
  expect(quote(market, 'call', 100, 1)).toEqual(blackScholesOption(option));
});

test('without volatility an option is worth its discounted payoff on the forward', () => {
  const certain = { ...option, volatility: 0, strike: 103 };
  expect(blackScholesOption(certain).price).toBeCloseTo(100 - 103 * Math.exp(-0.05), 12);
  expect(blackScholesOption(certain).delta).toBe(1);
  expect(blackScholesOption({ ...certain, right: 'put' }).price).toBe(0);
});

test('a call struck at zero is the underlying', () => {
  expect(blackScholesOption({ ...option, strike: 0 })).toEqual({ price: 100, delta: 1 });
});

test.each([
  ['right', 'Call', /call or put, but is "Call"/],
  ['volatility', 20, /from 0 to 5, but is 20/],
  ['years', -1, /but is -1/],
  ['spot', '100', /but is "100"/],
  ['strike', NaN, /but is NaN/],
  ['rate', undefined, /but is undefined/],
])('a %s of %p is refused', (key, value, message) => {
  expect(() => blackScholesOption({ ...option, [key]: value })).toThrow(
    expect.objectContaining({ name: 'InputError', key: [key], message: expect.stringMatching(message) }),
  );
});
