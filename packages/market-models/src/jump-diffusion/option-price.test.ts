import fc from 'fast-check';
import { mertonMarket, PAPER_MARKETS, quote, readExact, testWithReference } from '../markets.fixture.js';

for (const [name, market] of Object.entries(PAPER_MARKETS)) {
  testWithReference(`prices and deltas in the ${name} market are the reference ones`, () => {
    const options = Object.entries(readExact()[name].options);
    expect(options).toHaveLength(6);
    for (const [label, exact] of options) {
      const [right, moneyness] = label.split(' ');
      const { price, delta } = quote(market, right, 100 * moneyness, 1);
      expect(Math.abs(price - exact.price)).toBeLessThan(1e-6);
      expect(Math.abs(delta - exact.delta)).toBeLessThan(1e-6);
    }
  });

  test(`at expiry in the ${name} market an option is worth its payoff`, () => {
    expect(quote(market, 'call', 90, 0)).toEqual({ price: 10, delta: 1 });
    expect(quote(market, 'call', 110, 0)).toEqual({ price: 0, delta: 0 });
    expect(quote(market, 'put', 110, 0)).toEqual({ price: 10, delta: -1 });
    expect(quote(market, 'put', 100, 0)).toEqual({ price: 0, delta: -0.5 });
  });
}

const between = (min, max) => fc.double({ min, max, noNaN: true });
const forAnyOption = (leastVolatility, check) => {
  const markets = fc.record({
    rate: between(-0.05, 0.2),
    volatility: between(leastVolatility, 1),
    jumpIntensity: between(0, 20),
    jumpMean: between(-0.3, 0.3),
    jumpVolatility: between(0, 0.3),
    riskAversion: between(-2, 1),
  });
  fc.assert(fc.property(markets.map(mertonMarket), between(20, 400), between(0.01, 30), check), { seed: 1 });
};

test('a call less a put is a forward', () => {
  forAnyOption(0, (market, strike, years) => {
    const [call, put] = ['call', 'put'].map((right) => quote(market, right, strike, years));
    expect(call.price - put.price).toBeCloseTo(100 - strike * market.discount(years), 9);
    expect(call.delta - put.delta).toBeCloseTo(1, 11);
  });
});

test.each(['call', 'put'])('the delta of a %s is the slope of its price', (right) => {
  forAnyOption(0.05, (market, strike, years) => {
    const at = (spot) => quote(market, right, strike, years, spot);
    expect((at(100.001).price - at(99.999).price) / 0.002).toBeCloseTo(at(100).delta, 6);
  });
});
