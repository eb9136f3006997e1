import { allocatePaths } from '@longhedge/core';
import {
  blackScholesMarket,
  errorsAway,
  garchMarket,
  hestonMarket,
  MEASURES,
  mertonMarket,
  onDate,
  pathsOf,
  quote,
  quoteAll,
  regimeMarket,
} from '../markets.fixture.js';

const THREE_REGIMES = {
  drifts: [0.1, 0, -1],
  volatilities: [0.05, 0.2, 0.8],
  transitions: [
    [0.9, 0.1, 0],
    [0.2, 0.7, 0.1],
    [0.3, 0.2, 0.5],
  ],
};
const STATEFUL = [
  ['heston', hestonMarket],
  ['regime-switching', regimeMarket],
  ['three regimes', (changes) => regimeMarket({ ...THREE_REGIMES, ...changes })],
  ['gjr-garch', garchMarket],
];

describe.each([
  ...STATEFUL,
  ['black-scholes', blackScholesMarket],
  ['merton', mertonMarket],
  ['merton without a diffusion', () => mertonMarket({ volatility: 0 })],
])('the prepared quotes of %s', (_, create) => {
  const market = create();
  const paths = pathsOf(market, 'real-world', 24, 12, 40);

  test.each([
    [12, { right: 'call', years: 1, moneyness: 1.1 }],
    [12, { right: 'put', years: 0.5, strike: 95 }],
    [7, { right: 'call', years: 3 / 24, strike: 100 }],
    [7, { right: 'put', years: 1 / 24, moneyness: 1 }],
    [4, { right: 'put', years: 0, strike: 101 }],
  ])('match single ones on date %i for %j', (date, terms) => {
    const { price, delta, strikes } = quoteAll(market, paths, date, terms);
    onDate(paths.prices[0], paths, date).forEach((spot, path) => {
      const state = Object.fromEntries(
        Object.entries(paths.states).map(([name, values]) => [name, onDate(values, paths, date)[path]]),
      );
      const single = market.pricing.option({ ...terms, strike: strikes[path], time: date / 24, spot, state });
      expect(Math.abs(price[path] - single.price) / spot).toBeLessThan(3e-6);
      expect(Math.abs(delta[path] - single.delta)).toBeLessThan(1e-4);
    });
  });

  test('do not depend on earlier calls', () => {
    const terms = { right: 'put', years: 0.5, strike: 110 };
    expect(quoteAll(market, paths, 6, terms)).toEqual(quoteAll(create(), paths, 6, terms));
  });
});

describe.each(STATEFUL)('%s', (_, create) => {
  const market = create();

  test('has options that are martingales, on and between model dates', () => {
    const paths = pathsOf(market, 'pricing', 36, 10, 20_000);
    const valueOn = (date) =>
      quoteAll(market, paths, date, { right: 'put', strike: 98, years: (10 - date) / 36 }).price.map(
        (price) => price * market.discount(date / 36),
      );
    const values = [0, 3, 5, 6, 10].map(valueOn);
    for (let n = 1; n < values.length; n++) {
      const gains = values[n].map((value, path) => value - values[n - 1][path]);
      expect(errorsAway(gains, 0)).toBeLessThan(4);
      // Nor can a bet on the state pay.
      const state = onDate(paths.states[market.states[0]], paths, [0, 3, 5, 6][n - 1]);
      expect(
        errorsAway(
          gains.map((gain, path) => gain * (state[path] - state[0] + 1e-3)),
          0,
        ),
      ).toBeLessThan(4);
    }
  });

  test('has deltas that are slopes', () => {
    const at = (spot) => market.pricing.option({ right: 'call', strike: 105, years: 0.5, time: 0.3, spot, state: {} });
    expect((at(100.2).price - at(99.8).price) / 0.4).toBeCloseTo(at(100).delta, 3);
  });

  test('is risk-neutral only without a premium', () => {
    const drifts = market.states.length > 2 ? [0.03, 0.03, 0.03] : [0.03, 0.03];
    expect([market.riskNeutral, create({ drift: 0.03, drifts }).riskNeutral]).toEqual([false, true]);
  });
});

test.each(STATEFUL.slice(1).flatMap((entry) => MEASURES.map((measure) => [...entry, measure].reverse())))(
  'observing %s paths gives their states exactly, from the past alone (case %#)',
  (measure, create) => {
    const market = create();
    const paths = pathsOf(market, measure, 36, 20, 5);
    const seen = allocatePaths(market, paths.grid, 5);
    seen.prices[0].set(paths.prices[0]);
    market.observe(seen);
    expect(seen.states).toEqual(paths.states);
    seen.prices[0].fill(1e-3, 5 * 11);
    market.observe(seen);
    for (const name of market.states) {
      expect(seen.states[name].slice(0, 5 * 11)).toEqual(paths.states[name].slice(0, 5 * 11));
      expect(seen.states[name].every(Number.isFinite)).toBe(true);
    }
  },
);

test.each([
  ['heston', hestonMarket({ volOfVariance: 0, variance: 0.0225, longRunVariance: 0.0225 })],
  ['heston, nearly', hestonMarket({ volOfVariance: 2e-6, variance: 0.0225, longRunVariance: 0.0225 })],
  ['equal regimes', regimeMarket({ drifts: [0.1, 0.1], volatilities: [0.15, 0.15] })],
  ['one regime', regimeMarket({ drifts: [0.1], volatilities: [0.15], transitions: [[1]] })],
  ['gjr-garch', garchMarket({ longRunVariance: 0.0225, shockWeight: 0, leverageWeight: 0 })],
])('in the limit, %s is Black-Scholes', (_, market) => {
  for (const [strike, years] of [
    [100, 1 / 252],
    [80, 1],
    [110, 0.3],
    [150, 10],
    [90, 0],
  ]) {
    const [own, lognormal] = [market, blackScholesMarket()].map((each) => quote(each, 'call', strike, years));
    expect(own.price).toBeCloseTo(lognormal.price, 3);
    expect(own.delta).toBeCloseTo(lognormal.delta, 5);
  }
  const paths = pathsOf(market, 'real-world', 12, 6, 20_000);
  const scores = onDate(paths.prices[0], paths, 6).map(
    (price) => (Math.log(price / 100) - (0.1 - 0.0225 / 2) / 2) / Math.sqrt(0.0225 / 2),
  );
  [0, 1, 0, 3].forEach((moment, n) =>
    expect(
      errorsAway(
        scores.map((z) => z ** (n + 1)),
        moment,
      ),
    ).toBeLessThan(4),
  );
});
