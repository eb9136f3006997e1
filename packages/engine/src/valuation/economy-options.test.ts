import { allocatePaths, createRandom, createSchedule } from '@longhedge/core';
import { call, put } from '@longhedge/instruments';
import { blackScholesOption } from '@longhedge/market-models';
import hullWhites from '@longhedge/market-models/rates';
import { checkRun } from '../index.js';
import { catalogueWith, perform, specOf } from '../runs.fixture.js';

const common = { spot: 100, drift: 0.06, dividendYield: 0.02 };
const stocks = { type: 'black-scholes', ...common, volatility: 0.16 };
const jumps = { jumpIntensity: 0.1, jumpMean: -0.2, jumpVolatility: 0.15, riskAversion: -1.5 };
const heston = {
  type: 'heston',
  ...common,
  variance: 0.04,
  meanReversion: 1.5,
  longRunVariance: 0.04,
  volOfVariance: 0.5,
  correlation: -0.7,
};
const curve = { zeroRates: { 1: 0.02, 5: 0.03, 10: 0.035, 30: 0.04 } };
const rates = { type: 'hull-white', meanReversion: 0.08, volatility: 0.012, termPremium: 0 };
const ECONOMY = { type: 'economy', curve, rates, assets: { stocks }, correlations: { stocks: { rates: -0.2 } } };
const claim = { type: 'european', option: 'put', strike: 100, years: 1 };
const policy = { type: 'none' };

async function quoteToday(market, instrument) {
  const steps = { price: { paths: 128, fairFee: false } };
  return (await perform({ market, claim, policy, instruments: [instrument], steps })).price.instruments[0].price;
}

it('a ten-year put has its closed-form price', async () => {
  expect(await quoteToday(ECONOMY, { type: 'put', tenor: 10 })).toBeCloseTo(10.090853, 6);
});

it.each([
  [-0.75, 0.2171],
  [0, 0.2564],
  [0.75, 0.2905],
])('a 20-year call at the forward has, at the correlation %d, the implied volatility %d', async (rho, implied) => {
  const market = {
    type: 'economy',
    curve: 0.0525,
    rates: { ...rates, meanReversion: 0.00883, volatility: 0.00526 },
    assets: { stocks: { ...stocks, volatility: 0.25, dividendYield: 0.04 } },
    correlations: { stocks: { rates: rho } },
  };
  const moneyness = Math.exp(20 * 0.0125);
  const price = await quoteToday(market, { type: 'call', tenor: 20, moneyness });
  const terms = { right: 'call', spot: 100 * Math.exp(-0.8), strike: 100 * moneyness, years: 20, rate: 0.0525 };
  expect(price).toBeGreaterThan(blackScholesOption({ ...terms, volatility: implied - 0.0005 }).price);
  expect(price).toBeLessThan(blackScholesOption({ ...terms, volatility: implied + 0.0005 }).price);
});

it.each([
  stocks,
  { ...stocks, ...jumps, type: 'merton' },
  {
    ...stocks,
    type: 'kou',
    jumpIntensity: 1,
    upProbability: 0.3,
    upJumpMean: 0.05,
    downJumpMean: 0.1,
    riskAversion: 0,
  },
  heston,
  { ...heston, ...jumps, type: 'bates' },
  {
    type: 'regime-switching',
    spot: 100,
    dividendYield: 0.02,
    drifts: [0.13, -0.1],
    volatilities: [0.11, 0.22],
    transitions: [
      [0.9, 0.1],
      [0.3, 0.7],
    ],
    stepsPerYear: 2,
  },
  {
    type: 'gjr-garch',
    ...common,
    stepsPerYear: 2,
    longRunVariance: 0.03,
    shockWeight: 0.04,
    leverageWeight: 0.2,
    varianceWeight: 0.6,
  },
])('the deflated gains of rolled options on $type have mean 0', async (abroad) => {
  const assets = { stocks, abroad };
  const economy = { ...ECONOMY, assets, correlations: { abroad: { stocks: 0.6, rates: -0.3 } } };
  const { market } = (await perform({ market: economy, claim, policy, steps: {} })).session.problem;
  const [count, schedule] = [6000, createSchedule(4, 1, [2])];
  const paths = allocatePaths(market, schedule.grid ?? schedule, count);
  market.pricing.simulate(paths, createRandom({ seed: 1, purpose: 'test', block: 0 }));
  for (const plugin of [call, put]) {
    const option = plugin.create({ moneyness: 1, tenor: 3, cost: 0, asset: 'abroad' }, { market, schedule });
    const [begin, end] = [0, 1].map(() => new Float64Array(4 * count));
    option.quote(paths, { begin, end });
    for (let period = 0; period < 4; period++) {
      const gains = Array.from({ length: count }, (_, path) => {
        const [slot, now] = [period * count + path, 2 * period * count + path];
        return end[slot] * paths.deflators[now + 2 * count] - begin[slot] * paths.deflators[now];
      });
      const sum = gains.reduce((total, gain) => total + gain);
      expect(Math.abs(sum)).toBeLessThan(4 * Math.sqrt(gains.reduce((total, gain) => total + gain * gain, 0)));
    }
  }
});

it('a network trains with a put on a Heston asset', async () => {
  const market = {
    ...ECONOMY,
    assets: { stocks, abroad: heston },
    correlations: { stocks: { rates: -0.2, abroad: 0.6 } },
  };
  const instruments = [
    { type: 'future', asset: 'stocks' },
    { type: 'put', asset: 'abroad', tenor: 1 },
    { type: 'bond', tenor: 10 },
    { type: 'swap', tenor: 20 },
  ];
  const run = {
    market,
    instruments,
    claim: { ...claim, years: 2, asset: 'abroad' },
    rebalancesPerYear: 2,
    capital: 10,
  };
  const evaluate = { paths: 2000 };
  const unhedged = await perform({ ...run, policy, steps: { evaluate } });
  const trained = await perform({ ...run, steps: { train: { updates: 150, batch: 128 }, evaluate } });
  expect(trained.evaluate.rmse).toBeLessThan(0.7 * unhedged.evaluate.rmse);
});

it('an option that cannot be priced is refused before the run, at its own key', () => {
  const [model] = hullWhites;
  const opaque = {
    ...model,
    type: 'opaque',
    create: (...given) => ({ ...model.create(...given), cashRisk: undefined }),
  };
  const catalogue = catalogueWith([opaque]);
  const market = { ...ECONOMY, rates: { ...rates, type: 'opaque' } };
  const spec = specOf({ market, instruments: [{ type: 'underlying' }, { type: 'put' }] }, catalogue);
  expect(checkRun(spec, catalogue).map(({ key, message }) => `${key.join('.')}: ${message}`)).toEqual([
    expect.stringMatching(/^hedge.instruments.1.type: .*market.rates offers no cashRisk/),
  ]);
});
