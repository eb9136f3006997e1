import { blackScholesOption } from '../index.js';
import { errorsAway, onDate, pathsOf, quote, refusal } from '../markets.fixture.js';
import { assetOf, ASSETS, economyOf, RATES, ROUGH } from './economies.fixture.js';

const TYPES = Object.keys(ASSETS);
const without = (...names) => ({
  market: (model) => ({
    ...model,
    pricing: { ...model.pricing, ...Object.fromEntries(names.map((name) => [name, undefined])) },
  }),
});

describe.each(TYPES)('an option on %s under random rates', (type) => {
  const market = economyOf(assetOf(type), -0.3);

  it('keeps parity, and has the slope of its price as delta', () => {
    for (const strike of [70, 110, 150]) {
      const [call, put] = ['call', 'put'].map((right) => quote(market, right, strike, 3));
      expect(call.price - put.price).toBeCloseTo(100 * Math.exp(-0.06) - strike * market.discount(3), 6);
      const [down, up] = [99.99, 100.01].map((spot) => quote(market, 'put', strike, 3, spot).price);
      expect(put.delta).toBeCloseTo((up - down) / 0.02, 5);
    }
  });

  it('is worth its payoff at expiry', () => {
    expect(quote(market, 'put', 110, 0)).toEqual({ price: expect.closeTo(10, 9), delta: -1 });
  });

  it('is quoted alike for a block and for one path', () => {
    const paths = pathsOf(market, 'real-world', 12, 12, 3);
    const into = { price: new Float64Array(3), delta: new Float64Array(3) };
    const terms = { right: 'put', years: 2, time: 1 };
    market.pricing.prepare(terms)(paths, 12, Float64Array.of(100, 100, 100), into);
    onDate(paths.prices[0], paths, 12).forEach((spot, path) => {
      const state = Object.fromEntries(market.states.map((name) => [name, paths.states[name][36 + path]]));
      const { price, delta } = market.pricing.option({ ...terms, spot, state, strike: 100 });
      expect([into.price[path], into.delta[path]]).toEqual([expect.closeTo(price, 3), expect.closeTo(delta, 3)]);
    });
  });
});

it.each([
  ...['merton', 'kou'].map((type) => [type, -0.7]),
  ...['heston', 'bates', 'regime-switching', 'gjr-garch'].map((type) => [type, 0]),
  ['regime-switching', -0.5],
])('a put on %s at the correlation %d has its simulated price under wild rates', (type, correlation) => {
  const market = economyOf(assetOf(type), correlation, { rates: { ...RATES, volatility: 0.05 } });
  const steps = market.frequency;
  const paths = pathsOf(market, 'pricing', steps, 4 * steps, 20_000);
  const deflators = onDate(paths.deflators, paths, 4 * steps);
  const payoffs = onDate(paths.prices[0], paths, 4 * steps).map((end, i) => deflators[i] * Math.max(105 - end, 0));
  expect(errorsAway(payoffs, quote(market, 'put', 105, 4).price)).toBeLessThan(4);
});

describe('the mixture over strikes gives the exact price of a constant volatility', () => {
  it.each([0.25, 5, 30])('in a model with only `option`, over %d years', (years) => {
    for (const asset of [assetOf('merton'), assetOf('black-scholes', { volatility: 0.05 })]) {
      const [exact, bare] = [{}, without('diffusion', 'prepare')].map((alter) => economyOf(asset, 0, {}, alter));
      for (const strike of [80, 100, 200]) {
        expect(quote(bare, 'put', strike, years).price).toBeCloseTo(quote(exact, 'put', strike, years).price, 3);
      }
    }
  });

  it.each([-0.75, -0.3, 0.75])('at the correlation %d, where the extra variance may be negative', (correlation) => {
    const exact = economyOf(assetOf('black-scholes', { volatility: 0.2 }), correlation);
    const mixed = economyOf(assetOf('heston', { volOfVariance: 0 }), correlation);
    for (const years of [0.25, 2, 10]) {
      for (const strike of [80, 100, 150]) {
        expect(
          Math.abs(quote(mixed, 'put', strike, years).price - quote(exact, 'put', strike, years).price),
        ).toBeLessThan(correlation < -0.5 ? 0.1 : 0.002);
      }
    }
  });
});

it('rates that do not move leave the Black-Scholes price', () => {
  const market = economyOf(assetOf('black-scholes'), 0.5, { curve: 0.03, rates: { ...RATES, volatility: 0 } });
  const terms = { right: 'call', strike: 90, years: 2, rate: 0.03, volatility: 0.16, spot: 100 * Math.exp(-0.04) };
  expect(quote(market, 'call', 90, 2).price).toBeCloseTo(blackScholesOption(terms).price, 10);
});

describe('an option is refused', () => {
  const check = (market, years) => () => market.pricing.checkOption({ years });

  it('under rates without cashRisk', () => {
    const rates = (model) => ({ ...model, cashRisk: undefined });
    expect(check(economyOf(assetOf('merton'), 0, {}, { rates }), 1)).toThrow(
      refusal(['type'], /market.rates.*cashRisk/),
    );
  });

  it('on a correlated model that does not tell its volatility', () => {
    const market = (correlation) => economyOf(assetOf('heston'), correlation, {}, without('meanVolatility'));
    expect(check(market(0.1), 1)).toThrow(
      refusal(['type'], /neither diffusion nor meanVolatility.*stocks with rates to 0/),
    );
    expect(check(market(0), 1)).not.toThrow();
  });

  it('where the approximation is poor, and not once the advice is followed', () => {
    const rough = assetOf('heston', ROUGH);
    expect(check(economyOf(rough, -0.3), 10)).toThrow(refusal(['tenor'], /may be off by \d\.\d+ points/));
    expect(check(economyOf(rough, -0.3), 2)).not.toThrow();
    expect(check(economyOf(rough, -0.1), 10)).not.toThrow();
    expect(check(economyOf(assetOf('kou'), -0.9), 30)).not.toThrow();
    expect(check(economyOf(assetOf('heston'), -0.3), 10)).not.toThrow();
  });

  it("where rates swamp the model's own variance", () => {
    const calm = assetOf('heston', { variance: 1e-4, longRunVariance: 1e-4, volOfVariance: 0.01 });
    expect(check(economyOf(calm, 0), 30)).toThrow(refusal(['tenor'], /over 16 times/));
    expect(check(economyOf(calm, 0), 3)).not.toThrow();
  });
});
