import {
  blackScholesMarket,
  DIFFUSION,
  errorsAway,
  expectation,
  onDate,
  pathsOf,
  quote,
  quoteAll,
  refusal,
} from '../markets.fixture.js';
import { kou } from './kou.js';

const KOU = { ...DIFFUSION, jumpIntensity: 1, upProbability: 0.4, upJumpMean: 0.1, downJumpMean: 0.2, riskAversion: 1 };
const kouMarket = (changes = {}) => kou.create({ ...KOU, ...changes }, { data: undefined });

test('calls have the prices that Kou (2002) and Surkov (2009) publish', () => {
  expect(quote(kouMarket({ rate: 0.05, volatility: 0.16 }), 'call', 98, 0.5).price).toBeCloseTo(9.14732, 4);
  const wide = {
    rate: 0,
    volatility: 0.2,
    jumpIntensity: 0.2,
    upProbability: 0.5,
    upJumpMean: 1 / 3,
    downJumpMean: 0.5,
  };
  expect(quote(kouMarket(wide), 'call', 110, 1).price).toBeCloseTo(7.279934, 4);
});

test('without jumps it is Black-Scholes, path by path', () => {
  const markets = [kouMarket({ jumpIntensity: 0 }), blackScholesMarket()];
  const [own, lognormal] = markets.map((market) => quote(market, 'put', 90, 2));
  expect(own.price).toBeCloseTo(lognormal.price, 8);
  expect(own.delta).toBeCloseTo(lognormal.delta, 8);
  const [first, second] = markets.map((market) => pathsOf(market, 'real-world', 12, 3, 4).prices[0]);
  first.forEach((price, i) => expect(price).toBeCloseTo(second[i], 10));
});

test('simulated payoffs match the prices under a jump premium', () => {
  const market = kouMarket({ riskAversion: -1 });
  const paths = pathsOf(market, 'pricing', 2, 2, 40_000);
  for (const strike of [60, 100, 130]) {
    const payoffs = onDate(paths.prices[0], paths, 2).map((price) => market.discount(1) * Math.max(strike - price, 0));
    expect(errorsAway(payoffs, quote(market, 'put', strike, 1).price)).toBeLessThan(4);
  }
});

test('a jump premium gives the jumps whose density is weighed by e^((γ − 1) J)', () => {
  // Rises: 0.4 × 10 e^(−10 J) e^(−2 J). Falls: 0.6 × 5 e^(5 J) e^(−2 J).
  const [up, down] = [4 / 12, 3 / 3];
  const weighed = {
    jumpIntensity: up + down,
    upProbability: up / (up + down),
    upJumpMean: 1 / 12,
    downJumpMean: 1 / 3,
  };
  const [own, plain] = [{ riskAversion: -1 }, weighed].map((changes) => quote(kouMarket(changes), 'put', 90, 1).price);
  expect(own).toBeCloseTo(plain, 9);
});

test.each([
  ['a year', {}, 1],
  ['ten years', {}, 10],
  ['a day', {}, 1 / 252],
  ['a week with a narrow diffusion', { volatility: 0.01 }, 1 / 52],
  ['falls alone', { upProbability: 0, downJumpMean: 1 }, 1],
  ['large rises', { upJumpMean: 0.45, jumpIntensity: 0.1 }, 1 / 12],
  ['no jumps', { jumpIntensity: 0 }, 1 / 12],
  ['many small jumps', { jumpIntensity: 1000, upJumpMean: 0.002, downJumpMean: 0.005, volatility: 0.02 }, 1],
])('the quadrature of %s gives the moments and the price of a put', (_, changes, years) => {
  const { rate, volatility, jumpIntensity, upProbability: p, upJumpMean, downJumpMean } = { ...KOU, ...changes };
  const market = kouMarket(changes);
  const nodes = market.pricing.quadrature(years);
  const excess = (n) => jumpIntensity * (p / (1 - n * upJumpMean) + (1 - p) / (1 + n * downJumpMean) - 1);
  const square = Math.exp((2 * rate + volatility ** 2 + excess(2) - 2 * excess(1)) * years);
  expect(expectation(nodes, Math.exp) * market.discount(years)).toBeCloseTo(1, 8);
  expect(expectation(nodes, (x) => Math.exp(2 * x)) / square).toBeCloseTo(1, 8);
  const put = market.discount(years) * expectation(nodes, (x) => Math.max(100 - 100 * Math.exp(x), 0));
  expect(put / quote(market, 'put', 100, years).price).toBeCloseTo(1, 3);
});

test.each([0.5, 1 / 252, 0])('prepared quotes match single ones with %d years left', (years) => {
  const market = kouMarket();
  const paths = pathsOf(market, 'real-world', 12, 6, 50);
  const { price, delta } = quoteAll(market, paths, 6, { right: 'put', years, strike: 100 });
  onDate(paths.prices[0], paths, 6).forEach((spot, path) => {
    const single = quote(market, 'put', 100, years, spot);
    expect(Math.abs(price[path] - single.price) / spot).toBeLessThan(3e-6);
    expect(Math.abs(delta[path] - single.delta)).toBeLessThan(1e-4);
  });
});

test('a risk aversion under which falls have no pricing measure is refused', () => {
  expect(() => kouMarket({ riskAversion: -4 })).toThrow(refusal(['riskAversion'], /above .* which is -4,/));
  expect(() => kouMarket({ riskAversion: -3.99 })).toThrow(refusal(['riskAversion'], /yearly volatility/));
});
