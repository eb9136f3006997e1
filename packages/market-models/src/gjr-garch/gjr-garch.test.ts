import { blackScholesOption } from '../black-scholes/black-scholes.js';
import { errorsAway, garchMarket, onDate, pathsOf, quote, refusal } from '../markets.fixture.js';

const following = (variance, shock) =>
  Math.min(0.03 * 0.11 + 0.75 * variance + (shock < 0 ? 0.24 : 0.04) * shock ** 2 * 12, 25);

/** A put by nested integrals over the shocks, down to a last step that is lognormal. `left` is this step's share. */
function nestedPut(strike, spot, variance, steps, left = 1, shock = 0) {
  const years = left / 12;
  if (steps === 1)
    return blackScholesOption({ right: 'put', spot, strike, years, rate: 0.03, volatility: Math.sqrt(variance) }).price;
  let sum = 0;
  for (let z = -6; z <= 6; z += 0.1) {
    const move = Math.sqrt(variance * years) * z;
    const next = following(variance, shock + move - 0.07 * years);
    const later = nestedPut(strike, spot * Math.exp((0.03 - variance / 2) * years + move), next, steps - 1);
    sum += (0.1 * later * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
  }
  return sum * Math.exp(-0.03 * years);
}

test.each([
  [100, 0.03, 1, 0],
  [85, 0.015, 1, 0],
  [110, 0.5, 1, 0],
  [97, 0.05, 0.5, -0.08],
])('a put struck at %i, at variance %d, matches nested integrals over three steps', (strike, variance, left, shock) => {
  const request = {
    right: 'put',
    strike,
    years: (2 + left) / 12,
    time: (1 - left) / 12,
    spot: 100,
    state: { variance, shock },
  };
  expect(garchMarket().pricing.option(request).price).toBeCloseTo(nestedPut(strike, 100, variance, 3, left, shock), 3);
});

test.each([
  ['monthly', {}, 24],
  ['daily', { stepsPerYear: 252, shockWeight: 0.02, leverageWeight: 0.12, varianceWeight: 0.905 }, 21],
])('%s prices and deltas agree with simulation', (_, changes, steps) => {
  const market = garchMarket(changes);
  const years = steps / market.frequency;
  const paths = pathsOf(market, 'pricing', market.frequency, steps, 20_000);
  const prices = onDate(paths.prices[0], paths, steps);
  for (const strike of [92, 100, 106]) {
    const { price, delta } = quote(market, 'put', strike, years);
    const paid = (payoff) => prices.map((end) => (end < strike ? payoff(end) * market.discount(years) : 0));
    expect(
      errorsAway(
        paid((end) => strike - end),
        price,
      ),
    ).toBeLessThan(4);
    expect(
      errorsAway(
        paid((end) => -end / 100),
        delta,
      ),
    ).toBeLessThan(4);
  }
});

test('the variance holds still inside a step, and then follows the recursion', () => {
  const { prices, states } = pathsOf(garchMarket({ variance: 0.09 }), 'real-world', 24, 2, 1);
  const shock = Math.log(prices[0][2] / 100) - (0.1 - 0.09 / 2) / 12;
  expect([...states.variance]).toEqual([0.09, 0.09, expect.closeTo(following(0.09, shock), 12)]);
});

test('in the real world the price grows at the drift, and the variance keeps its long-run mean', () => {
  const paths = pathsOf(garchMarket(), 'real-world', 12, 12, 20_000);
  expect(errorsAway(onDate(paths.prices[0], paths, 12), 100 * Math.exp(0.1))).toBeLessThan(4);
  expect(errorsAway(onDate(paths.states.variance, paths, 12), 0.03)).toBeLessThan(4);
});

test('it refuses a variance that is not stationary, or could turn negative', () => {
  expect(() => garchMarket({ varianceWeight: 0.87 })).toThrow(refusal(['varianceWeight'], /is 1.01, .*not stationary/));
  expect(() => garchMarket({ leverageWeight: -0.05 })).toThrow(refusal(['leverageWeight'], /negative/));
});
