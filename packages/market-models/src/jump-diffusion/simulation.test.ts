import { createRandom } from '@longhedge/core';
import { blackScholesMarket, errorsAway, MEASURES, mertonMarket, mertonMoments } from '../markets.fixture.js';
import { PAPER_MARKETS, quote, simulate, STEPS, under } from '../markets.fixture.js';

const COUNT = 60_000;

describe.each(STEPS)('over %s', (_, changes, years) => {
  test.each(MEASURES)('a step has the %s moments', (measure) => {
    const grid = { stepsPerYear: Math.round(1 / years), steps: 1 };
    const growths = simulate(under(measure, mertonMarket({ ...changes, spot: 1 })), grid, COUNT).subarray(COUNT);
    const exact = mertonMoments(changes, measure, years);
    const squares = growths.map((growth) => (Math.log(growth) - exact.mean) ** 2);
    expect(errorsAway(growths, exact.growth)).toBeLessThan(4);
    expect(errorsAway(growths.map(Math.log), exact.mean)).toBeLessThan(4);
    expect(errorsAway(squares, exact.variance)).toBeLessThan(4);
  });
});

// One market serves every grid in turn, which also shows that it keeps no constant of the grid before.
describe.each(Object.entries(PAPER_MARKETS))('in the %s market', (_, market) => {
  test.each([1, 12, 2])('at %d steps a year, discounted prices and payoffs average to their prices', (stepsPerYear) => {
    const grid = { stepsPerYear, steps: 2 * stepsPerYear };
    const prices = simulate(market.pricing, grid, COUNT);
    const on = (date) => prices.subarray(date * COUNT, (date + 1) * COUNT);
    expect(on(0).every((price) => price === 100)).toBe(true);
    expect(errorsAway(on(stepsPerYear), 100 / market.discount(1))).toBeLessThan(4);
    expect(errorsAway(on(grid.steps), 100 / market.discount(2))).toBeLessThan(4);
    for (const strike of [70, 100, 130]) {
      const payoffs = on(grid.steps).map((price) => market.discount(2) * Math.max(strike - price, 0));
      expect(errorsAway(payoffs, quote(market, 'put', strike, 2).price)).toBeLessThan(4);
    }
  });

  test('a longer term begins with the same prices', () => {
    const short = simulate(market, { stepsPerYear: 1, steps: 3 }, 64);
    expect(simulate(market, { stepsPerYear: 1, steps: 10 }, 64).subarray(0, short.length)).toEqual(short);
  });
});

test('mirrored normals mirror the diffusion and the sizes of the jumps', () => {
  const changes = { spot: 1, jumpIntensity: 3, jumpMean: 0 };
  const grid = { stepsPerYear: 1, steps: 1 };
  const key = { seed: 1, purpose: 'test', block: 0 };
  const source = createRandom(key);
  const mirror = { key, uniform: () => source.uniform(), normal: () => -source.normal() };
  const plain = simulate(mertonMarket(changes), grid, 50, createRandom(key));
  const mirrored = simulate(mertonMarket(changes), grid, 50, mirror);
  const { mean } = mertonMoments(changes, 'real-world', 1);
  for (let i = 50; i < 100; i++) expect(Math.log(plain[i] * mirrored[i])).toBeCloseTo(2 * mean, 12);
});

test('without volatility the price grows at the drift', () => {
  const prices = simulate(blackScholesMarket({ volatility: 0 }), { stepsPerYear: 4, steps: 8 }, 1);
  prices.forEach((price, date) => expect(price).toBeCloseTo(100 * Math.exp(0.025 * date), 10));
});
