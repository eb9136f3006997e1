import { blackScholesOption, mertonOption } from '../index.js';
import { blackScholesMarket, DIFFUSION, JUMPS, mertonMarket, quote, simulate } from '../markets.fixture.js';

const option = { right: 'put', strike: 95, years: 2, ...DIFFUSION };

test('without jumps it is Black-Scholes, path by path', () => {
  const [jumpless, lognormal] = [mertonMarket({ jumpIntensity: 0 }), blackScholesMarket()];
  const grid = { stepsPerYear: 12, steps: 24 };
  expect(simulate(jumpless, grid, 8)).toEqual(simulate(lognormal, grid, 8));
  expect(jumpless.quadrature(1)).toEqual(lognormal.quadrature(1));
  expect(quote(jumpless, 'put', 95, 2)).toEqual(quote(lognormal, 'put', 95, 2));
});

test('very many tiny jumps price like extra volatility', () => {
  const { price } = mertonOption({ ...option, jumpIntensity: 10_000, jumpMean: 0, jumpVolatility: 0.002 });
  expect(price).toBeCloseTo(blackScholesOption({ ...option, volatility: Math.hypot(0.15, 0.2) }).price, 3);
});

test('the price is a Poisson average of Black-Scholes prices', () => {
  const jumps = { jumpIntensity: 1.5, jumpMean: -0.1, jumpVolatility: 0.2 };
  const logGrowth = -0.1 + 0.2 ** 2 / 2;
  let expected = 0;
  for (let n = 0, weight = Math.exp(-3); n < 40; weight *= 3 / ++n) {
    const spot = 100 * Math.exp(n * logGrowth - 3 * Math.expm1(logGrowth));
    const volatility = Math.sqrt(0.15 ** 2 + (n * 0.2 ** 2) / 2);
    expected += weight * blackScholesOption({ ...option, spot, volatility }).price;
  }
  expect(mertonOption({ ...option, ...jumps }).price).toBeCloseTo(expected, 11);
});

test('the market prices as the function does, and aversion to jumps makes a put dearer', () => {
  const averse = mertonOption({ ...option, ...JUMPS });
  expect(quote(mertonMarket(), 'put', 95, 2)).toEqual(averse);
  expect(averse.price).toBeGreaterThan(mertonOption({ ...option, ...JUMPS, riskAversion: undefined }).price);
});

test.each([
  ['riskAversion', { riskAversion: -100, jumpVolatility: 2 }],
  ['riskAversion', { riskAversion: -30 }],
  ['jumpIntensity', { jumpIntensity: 5000 }],
])('jumps too wild to price are blamed on %s', (key, changes) => {
  expect(() => mertonMarket(changes)).toThrow(expect.objectContaining({ name: 'InputError', key: [key] }));
});

test('the function holds jumps to the bounds of the schema', () => {
  expect(() => mertonOption({ ...option, ...JUMPS, riskAversion: 2 })).toThrow(/riskAversion .* to 1, but is 2/);
});

test('it is risk-neutral only when neither the diffusion nor the jumps earn a premium', () => {
  const neutral = (changes) => mertonMarket(changes).riskNeutral;
  expect(
    [
      { drift: 0.03, riskAversion: 1 },
      { drift: 0.03, jumpIntensity: 0 },
    ].map(neutral),
  ).toEqual([true, true]);
  expect([{ drift: 0.03 }, { riskAversion: 1 }, { jumpIntensity: 0 }].map(neutral)).toEqual([false, false, false]);
});
