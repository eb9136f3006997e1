import {
  blackScholesMarket,
  errorsAway,
  HESTON,
  hestonMarket,
  JUMPS,
  mertonMarket,
  onDate,
  pathsOf,
  quote,
  quoteAll,
} from '../markets.fixture.js';
import { bates } from './bates.js';

const batesMarket = (changes = {}) => bates.create({ ...HESTON, ...JUMPS, ...changes }, { data: undefined });
const CONSTANT = { volOfVariance: 0, variance: 0.0225, longRunVariance: 0.0225 };
const TERMS = [
  [100, 1 / 252],
  [70, 1 / 12],
  [80, 1],
  [110, 0.3],
  [150, 10],
  [90, 0],
];

test.each([
  ['heston', { jumpIntensity: 0 }, hestonMarket()],
  ['merton', CONSTANT, mertonMarket()],
  ['merton with many jumps', { ...CONSTANT, jumpIntensity: 5 }, mertonMarket({ jumpIntensity: 5 })],
  ['black-scholes', { ...CONSTANT, jumpIntensity: 0 }, blackScholesMarket()],
])('in the limit its options are those of %s', (_, changes, limit) => {
  for (const [strike, years] of TERMS) {
    const [own, other] = [batesMarket(changes), limit].map((market) => quote(market, 'put', strike, years));
    expect(own.price).toBeCloseTo(other.price, 4);
    expect(own.delta).toBeCloseTo(other.delta, 5);
  }
});

test('a price is the mean of Heston prices over the jumps', () => {
  const [jumpIntensity, jumpMean, years] = [0.8, -0.15, 2];
  const market = batesMarket({ jumpIntensity, jumpMean, jumpVolatility: 0, riskAversion: 1 });
  const start = 100 * Math.exp(-jumpIntensity * Math.expm1(jumpMean) * years);
  let mean = 0;
  for (let n = 0, weight = Math.exp(-jumpIntensity * years); n < 25; weight *= (jumpIntensity * years) / ++n) {
    mean += weight * quote(hestonMarket(), 'put', 95, years, start * Math.exp(n * jumpMean)).price;
  }
  expect(quote(market, 'put', 95, years).price).toBeCloseTo(mean, 4);
});

test('simulated payoffs match the prices, and the real-world price grows at the drift', () => {
  const market = batesMarket({ jumpIntensity: 1 });
  const [priced, real] = ['pricing', 'real-world'].map((measure) => {
    const paths = pathsOf(market, measure, 2, 2, 40_000);
    return onDate(paths.prices[0], paths, 2);
  });
  for (const strike of [60, 100, 130]) {
    const payoffs = priced.map((price) => market.discount(1) * Math.max(strike - price, 0));
    expect(errorsAway(payoffs, quote(market, 'put', strike, 1).price)).toBeLessThan(4);
  }
  expect(errorsAway(real, 100 * Math.exp(0.1))).toBeLessThan(4);
});

test.each([{ strike: 95 }, { moneyness: 1.1 }])('prepared quotes match single ones for %j', (terms) => {
  const market = batesMarket();
  const paths = pathsOf(market, 'real-world', 12, 6, 30);
  const { price, strikes } = quoteAll(market, paths, 6, { right: 'put', years: 0.5, ...terms });
  onDate(paths.prices[0], paths, 6).forEach((spot, path) => {
    const state = { variance: onDate(paths.states.variance, paths, 6)[path] };
    const single = market.pricing.option({ right: 'put', strike: strikes[path], years: 0.5, time: 0.5, spot, state });
    expect(Math.abs(price[path] - single.price) / spot).toBeLessThan(3e-6);
  });
});

test('it is risk-neutral only when neither the diffusion nor the jumps earn a premium', () => {
  const cases = [
    { riskAversion: 1 },
    { drift: 0.03 },
    { drift: 0.03, riskAversion: 1 },
    { drift: 0.03, jumpIntensity: 0 },
  ];
  expect(cases.map((changes) => batesMarket(changes).riskNeutral)).toEqual([false, false, true, true]);
});
