import { blackScholesMarket, expectation, MEASURES, mertonMarket, mertonMoments } from '../markets.fixture.js';
import { PAPER_MARKETS, quote, readExact, STEPS, testWithReference, under } from '../markets.fixture.js';
import { ratchetValue, replicaWeights } from './ratchet-recursion.fixture.js';

describe.each(STEPS)('over %s', (_, changes, years) => {
  const market = mertonMarket(changes);

  test.each(MEASURES)('at most 800 rising nodes have the %s moments', (measure) => {
    const nodes = under(measure, market).quadrature(years);
    const exact = mertonMoments(changes, measure, years);
    expect(nodes.weights.length).toBeLessThanOrEqual(800);
    expect(nodes.logReturns).toEqual(nodes.logReturns.toSorted());
    expect(Math.min(...nodes.weights)).toBeGreaterThanOrEqual(0);
    expect(expectation(nodes, () => 1)).toBeCloseTo(1, 13);
    expect(expectation(nodes, (x) => x)).toBeCloseTo(exact.mean, 9);
    expect(expectation(nodes, (x) => (x - exact.mean) ** 2)).toBeCloseTo(exact.variance, 9);
    expect(expectation(nodes, Math.exp) / exact.growth).toBeCloseTo(1, 9);
    expect(expectation(nodes, (x) => Math.exp(2 * x)) / exact.squaredGrowth).toBeCloseTo(1, 9);
  });

  test('kinked payoffs get their closed-form prices, to 0.003 at spot 100', () => {
    const nodes = market.pricing.quadrature(years);
    for (let strike = 70; strike <= 130; strike++) {
      const price = market.discount(years) * expectation(nodes, (x) => Math.max(strike - 100 * Math.exp(x), 0));
      expect(Math.abs(price - quote(market, 'put', strike, years).price)).toBeLessThan(0.003);
    }
  });
});

test('a certain return is one node', () => {
  expect(blackScholesMarket({ volatility: 0 }).quadrature(0.5)).toEqual({
    logReturns: Float64Array.of(0.05),
    weights: Float64Array.of(1),
  });
  expect(mertonMarket().quadrature(0)).toEqual({ logReturns: Float64Array.of(0), weights: Float64Array.of(1) });
});

describe.each(Object.entries(PAPER_MARKETS))('a backward recursion in the %s market', (name, market) => {
  const stock = { begin: 1, end: (growth) => growth };
  const option = (right, strike) => ({
    begin: quote(market, right, strike, 1, 1).price,
    end: (growth) => Math.max(right === 'call' ? growth - strike : strike - growth, 0),
  });
  const calls = [1, 1.1, 1.2].map((strike) => option('call', strike));
  const puts = [1, 0.9, 0.8].map((strike) => option('put', strike));
  const hedges = [
    ['stock-yearly', 1, [stock]],
    ['stock-monthly', 12, [stock]],
    ['two-options', 1, [calls[0], puts[0]]],
    ['six-options', 1, [...calls, ...puts]],
  ];

  testWithReference('gives the price of the ratchet guarantee', () => {
    const { logReturns, weights } = market.pricing.quadrature(1);
    const price = market.discount(10) * ratchetValue(logReturns, weights, 1);
    expect(Math.abs(price - readExact()[name].claimPrice)).toBeLessThan(0.01);
  });

  for (const [hedge, stepsPerYear, assets] of hedges) {
    testWithReference(`gives the local-risk capital of ${hedge}`, () => {
      const nodes = market.quadrature(1 / stepsPerYear);
      const bond = { begin: market.discount(1 / stepsPerYear), end: () => 1 };
      const capital = ratchetValue(nodes.logReturns, replicaWeights(nodes, [bond, ...assets]), stepsPerYear);
      expect(Math.abs(capital - readExact()[name].hedges[hedge].localRiskCapital)).toBeLessThan(0.001);
    });
  }
});
