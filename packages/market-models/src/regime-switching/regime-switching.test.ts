import { allocatePaths } from '@longhedge/core';
import { blackScholesOption } from '../black-scholes/black-scholes.js';
import { errorsAway, onDate, pathsOf, quote, refusal, regimeMarket } from '../markets.fixture.js';

const DRIFTS = [0.2, -0.3];
const VOLATILITIES = [0.1, 0.3];
const STAYS = [0.95, 0.85];

/** Every run of regimes over `steps` months, with its probability. */
const histories = (steps) =>
  Array.from({ length: 2 ** steps }, (_, bits) => {
    const regimes = Array.from({ length: steps }, (_, n) => (bits >> n) & 1);
    const odds = regimes.map((now, n) =>
      n === 0 ? [0.75, 0.25][now] : now === regimes[n - 1] ? STAYS[now] : 1 - STAYS[1 - now],
    );
    return { regimes, probability: odds.reduce((product, each) => product * each) };
  });

const total = (values) => values.reduce((sum, value) => sum + value, 0);

test.each([70, 100, 120])('a put struck at %i is the mean of Black-Scholes over every run of regimes', (strike) => {
  const parts = histories(9).map(({ regimes, probability }) => {
    const volatility = Math.sqrt(total(regimes.map((regime) => VOLATILITIES[regime] ** 2)) / 9);
    return {
      probability,
      ...blackScholesOption({ right: 'put', spot: 100, strike, years: 0.75, rate: 0.03, volatility }),
    };
  });
  const own = quote(regimeMarket(), 'put', strike, 0.75);
  for (const key of ['price', 'delta'])
    expect(own[key]).toBeCloseTo(total(parts.map((part) => part.probability * part[key])), 5);
});

test.each([
  ['belief-1', DRIFTS],
  ['pricing-belief-1', [0.03, 0.03]],
])("%s is Bayes's rule over every run of regimes", (name, drifts) => {
  const prices = [100, 103, 95, 96, 99];
  const paths = allocatePaths(regimeMarket(), { stepsPerYear: 12, steps: 4 }, 1);
  paths.prices[0].set(prices);
  regimeMarket().observe(paths);
  const density = (regime, n) => {
    const variance = VOLATILITIES[regime] ** 2 / 12;
    const gap = Math.log(prices[n + 1] / prices[n]) - drifts[regime] / 12 + variance / 2;
    return Math.exp(-(gap ** 2) / (2 * variance)) / Math.sqrt(variance);
  };
  const weights = histories(5).map(({ regimes, probability }) =>
    regimes.slice(0, 4).reduce((product, regime, n) => product * density(regime, n), probability),
  );
  expect(paths.states[name][4]).toBeCloseTo(total(weights.slice(0, 16)) / total(weights), 12);
});

test('the belief forecasts the next return, between model dates too', () => {
  const paths = pathsOf(regimeMarket(), 'real-world', 24, 8, 20_000);
  for (const date of [6, 7]) {
    const [now, next] = [date, date + 1].map((each) => onDate(paths.prices[0], paths, each));
    const surprises = onDate(paths.states['belief-1'], paths, date).map(
      (belief, path) =>
        (1 - belief) * (next[path] / now[path] - belief * Math.exp(0.2 / 24) - (1 - belief) * Math.exp(-0.3 / 24)),
    );
    expect(errorsAway(surprises, 0)).toBeLessThan(4);
  }
});

test('it starts from the long-run law unless told otherwise', () => {
  const first = (changes) => pathsOf(regimeMarket(changes), 'real-world', 12, 0, 1).states['belief-1'][0];
  expect(first({})).toBeCloseTo(0.75, 12);
  expect(
    first({
      transitions: [
        [0, 1],
        [1, 0],
      ],
    }),
  ).toBeCloseTo(0.5, 12);
  expect(first({ probabilities: [0, 1] })).toBe(0);
});

test.each([
  [{ drifts: [0.1] }, ['drifts'], /each of the 2 volatilities, but has 1/],
  [{ transitions: [[1, 0]] }, ['transitions'], /but has 1/],
  [
    {
      transitions: [
        [0.9, 0.1],
        [0.2, 0.7],
      ],
    },
    ['transitions', 1],
    /row 2 .* sums to 0.9/,
  ],
  [
    {
      transitions: [
        [1, 0],
        [0, 1],
      ],
    },
    ['transitions'],
    /give probabilities/,
  ],
  [{ probabilities: [0.5, 0.6] }, ['probabilities'], /sums to 1.1/],
])('it refuses %j', (changes, key, message) => {
  expect(() => regimeMarket(changes)).toThrow(refusal(key, message));
});

test('it refuses a grid that misses its dates', () => {
  expect(() => pathsOf(regimeMarket(), 'pricing', 18, 1, 1)).toThrow(/12 steps a year/);
});
