import { blackScholesOption } from '../black-scholes/black-scholes.js';
import { riccatiCalls } from './riccati.fixture.js';
import {
  errorsAway,
  HESTON,
  hestonMarket,
  onDate,
  pathsOf,
  quote,
  quoteAll,
  readExact,
  testWithReference,
} from '../markets.fixture.js';

testWithReference('prices are the reference ones', () => {
  const { heston } = readExact();
  for (const label of ['put 0.8', 'call 1.0', 'call 1.2']) {
    const [right, moneyness] = label.split(' ');
    expect(quote(hestonMarket(), right, 100 * moneyness, 1).price).toBeCloseTo(heston[label], 5);
  }
});

const ROUGH = { meanReversion: 0.5, volOfVariance: 1, correlation: -0.9 };
const RISING = { meanReversion: 0.2, volOfVariance: 0.8, correlation: 0.7 };

test.each([
  ...[1 / 252, 1 / 12, 1, 10].flatMap((years) => [0, 0.003, 0.04, 1.5].map((variance) => [years, variance, {}])),
  [1, 0.04, ROUGH],
  [2, 0.1, RISING],
])('quotes at %d years and variance %d match the Riccati equations, with %j', (years, variance, changes) => {
  const market = hestonMarket({ ...changes, variance });
  const deviation = Math.sqrt((variance + 0.04 * Math.min(years, 1)) * years);
  const strikes = [-3, -1, -0.2, 0, 0.3, 1, 2].map((z) => 100 * Math.exp(z * deviation));
  const spacing = (changes === RISING ? 0.04 : 0.15) / deviation;
  const paths = pathsOf(market, 'pricing', 1, 0, 1);
  riccatiCalls({ ...HESTON, ...changes }, years, variance, strikes, spacing).forEach((exact, i) => {
    const tabled = [{ strike: strikes[i] }, { moneyness: strikes[i] / 100 }].map((terms) => {
      const { price, delta } = quoteAll(market, paths, 0, { right: 'call', years, ...terms });
      return { price: price[0], delta: delta[0] };
    });
    for (const { price, delta } of [quote(market, 'call', strikes[i], years), ...tabled]) {
      expect(Math.abs(price - exact.price)).toBeLessThan(5e-4);
      expect(Math.abs(delta - exact.delta)).toBeLessThan(1e-4);
    }
  });
});

test('a variance that is not random gives Black-Scholes at its mean', () => {
  const volatility = Math.sqrt(0.04 + (0.12 * (1 - Math.exp(-1.5))) / 1.5);
  const { price } = blackScholesOption({ right: 'put', spot: 100, strike: 90, years: 1, rate: 0.03, volatility });
  expect(quote(hestonMarket({ variance: 0.16, volOfVariance: 0 }), 'put', 90, 1).price).toBeCloseTo(price, 9);
});

test.each([{}, ROUGH, { variance: 0.16, volOfVariance: 0 }])(
  'a yearly step matches the closed forms, with %j',
  (changes) => {
    const market = hestonMarket(changes);
    const paths = pathsOf(market, 'pricing', 1, 1, 50_000);
    const prices = onDate(paths.prices[0], paths, 1);
    expect(errorsAway(prices, 100 / market.discount(1))).toBeLessThan(4);
    for (const strike of [80, 100, 120]) {
      const payoffs = prices.map((price) => market.discount(1) * (price > strike ? price - strike : 0));
      expect(errorsAway(payoffs, quote(market, 'call', strike, 1).price)).toBeLessThan(4);
    }
  },
);

test('in the real world the price grows at the drift, and the variance reverts', () => {
  const paths = pathsOf(hestonMarket({ variance: 0.2 }), 'real-world', 2, 2, 20_000);
  expect(errorsAway(onDate(paths.prices[0], paths, 2), 100 * Math.exp(0.1))).toBeLessThan(4);
  expect(errorsAway(onDate(paths.states.variance, paths, 2), 0.04 + 0.16 * Math.exp(-1.5))).toBeLessThan(4);
});
