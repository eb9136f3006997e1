import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ABROAD, FULL, PUT, RATES, resultOf, SIMPLE, STOCKS } from './economy.fixture.js';

async function priceOf(market, claim, paths = 2048) {
  const price = await resultOf({ market, claim, hedge: { capital: 0 }, steps: { price: { paths } } });
  return {
    claim: { value: price.claim, standardError: price.standardError },
    benefits: { value: price.benefits, standardError: price.standardErrors?.benefits },
  };
}

function expectWithinErrors(found, { value, standardError = 0 }) {
  expect(Math.abs(found.value - value)).toBeLessThan(4 * Math.hypot(found.standardError, standardError) + 1e-6);
}

const withData = testNeeding('the reference data', sharedFolder);

for (const name of ['put', 'gmmb', 'gmwb', 'two-funds']) {
  withData(`the case ${name} has its reference price`, async () => {
    const { markets } = JSON.parse(readFileSync(join(sharedFolder, 'reference/economy.json'), 'utf8'));
    const { market, claim, price } = markets[name];
    const found = await priceOf(market, claim, 40_000);
    for (const [part, expected] of Object.entries(price)) expectWithinErrors(found[part], expected);
  });
}

withData('a downloaded curve discounts a sure payment', async () => {
  const discount = async (name, options) => {
    const curve = { file: join(sharedFolder, 'data/curves', name), ...options };
    const market = { ...SIMPLE, curve, assets: { stocks: { ...ABROAD, spot: 1, volatility: 0 } } };
    // The put pays its strike less a price that is worth 1 today.
    return ((await priceOf(market, { ...PUT, years: 10 }, 64)).claim.value + 1) / PUT.strike;
  };
  expect(await discount('us_treasury_par_2023.csv', { date: '2023-10-10' })).toBeCloseTo(0.631289, 5);
  expect(await discount('eiopa_spot_no_va.csv', { column: 'Euro' })).toBeCloseTo(1.0285 ** -10, 6);
  expect(await discount('fed_h15_cmt_1981_2022.csv', { date: '2022-06-09' })).toBeCloseTo(1.0152 ** -20, 2);
  expect(await discount('fred_monthly_4_series.csv')).toBeLessThan(1);
});

const variance = { variance: 0.04, meanReversion: 1.5, longRunVariance: 0.04, volOfVariance: 0.4, correlation: -0.7 };
const jumps = { jumpIntensity: 0.2, jumpMean: -0.1, jumpVolatility: 0.1 };
const pricing = { type: 'black-scholes', volatility: 0.2 };
const weights = { shockWeight: 0.05, leverageWeight: 0.1, varianceWeight: 0.8 };
const transitions = [
  [0.96, 0.04],
  [0.15, 0.85],
];

describe.each([
  STOCKS,
  { ...STOCKS, type: 'merton', ...jumps },
  { ...STOCKS, type: 'kou', jumpIntensity: 1, upProbability: 0.3, upJumpMean: 0.05, downJumpMean: 0.1 },
  { type: 'heston', drift: 0.06, ...variance },
  { type: 'bates', drift: 0.06, ...variance, ...jumps },
  { type: 'regime-switching', drifts: [0.13, -0.1], volatilities: [0.11, 0.22], transitions },
  { type: 'gjr-garch', drift: 0.06, stepsPerYear: 12, longRunVariance: 0.03, ...weights },
  { type: 'bootstrap', file: 'prices.csv', pricing },
  { type: 'scenario-file', file: 'scenarios.csv', pricing },
  { type: 'walk' },
])('$type as an asset', (asset) => {
  const market = { ...SIMPLE, rates: RATES, assets: { abroad: ABROAD, stocks: { ...asset, dividendYield: 0.05 } } };

  it('is worth its spot less its dividends', async () => {
    const found = await priceOf(market, { ...PUT, option: 'call', strike: 1e-6, asset: 'stocks' });
    expectWithinErrors(found.claim, { value: 100 * Math.exp(-0.1) - 1e-6 });
  });

  it('is hedged by its future', async () => {
    const hedge = { capital: 5, rebalancesPerYear: 4, instruments: [{ type: 'future', asset: 'stocks' }] };
    const steps = { train: { updates: 2, batch: 64, validationPaths: 64 }, evaluate: { paths: 64, levels: [0.5] } };
    const claim = { ...PUT, asset: 'stocks' };
    const { rmse } = await resultOf({ market, claim, hedge, policy: { type: 'mlp', units: [2] }, steps });
    expect(rmse).toBeGreaterThan(0);
    expect(rmse).toBeLessThan(30);
  });
});

describe.each([
  { type: 'gmmb', years: 2, fee: 0.02, base: 'ratchet' },
  { type: 'gmdb', years: 2, fee: 0.01, age: 80, mortality: { type: 'gompertz-makeham' } },
  { type: 'gmwb', years: 2, fee: 0.01 },
  { type: 'book', file: 'book.csv' },
  { type: 'ratchet-gmmb', years: 2 },
])('$type', (claim) => {
  it("has the plain market's price on a second asset without dividends", async () => {
    const plain = await priceOf({ ...ABROAD, rate: 0.03 }, claim);
    const market = { type: 'economy', curve: 0.03, assets: FULL.assets };
    expectWithinErrors((await priceOf(market, { ...claim, asset: 'abroad' })).claim, plain.claim);
  });

  if (claim.type === 'ratchet-gmmb') return;

  it('is priced on a mix of twins as on one of them', async () => {
    const market = { ...FULL, assets: { stocks: STOCKS, twin: STOCKS }, correlations: { stocks: { twin: 1 } } };
    const mixed = await priceOf(market, { ...claim, fund: { weights: { stocks: 0.6, twin: 0.4 } } });
    expectWithinErrors(mixed.claim, (await priceOf(market, claim)).claim);
  });
});
