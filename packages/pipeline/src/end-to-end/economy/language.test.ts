import { parse } from 'yaml';
import { describePlugins } from '../../cli/plugins.js';
import { validatePipeline } from '../../index.js';
import { createPlan } from '../../plan/plan.js';
import { BASE, settingsOf } from '../../pipeline.fixture.js';
import { ABROAD, FULL, mistakes, RATES, resultOf, SIMPLE, STOCKS, written } from './economy.fixture.js';

const withAsset = (stocks) => ({ market: { ...SIMPLE, assets: { stocks } } });
const marketOf = async (pipeline, set = []) =>
  (await validatePipeline(written(pipeline).file, { set })).runs[0].settings.market;
const warningsOf = async (pipeline) =>
  (await createPlan(written(pipeline).file, {})).runs[0].remarks.map(({ message }) => message);
const BOOTSTRAP = { type: 'bootstrap', file: 'prices.csv', pricing: { type: 'black-scholes', volatility: 0.2 } };

describe('an asset', () => {
  it('gets its defaults, and no rate', async () => {
    const { assets } = await marketOf(withAsset({ ...BOOTSTRAP, dividendYield: 0.01 }));
    expect(assets.stocks).toMatchObject({ spot: 100, dividendYield: 0.01 });
    expect(assets.stocks).not.toHaveProperty('rate');
    expect(assets.stocks.pricing).toEqual({ type: 'black-scholes', spot: 100, volatility: 0.2 });
  });

  it.each([
    [{ ...STOCKS, rate: 0.03 }, /stocks.rate: the curve .* sets the rate; remove/],
    [{ ...BOOTSTRAP, pricing: { ...BOOTSTRAP.pricing, rate: 0.03 } }, /stocks.pricing.rate: the curve/],
    [{ ...STOCKS, dividendYield: 2 }, /stocks.dividendYield: .*if that is 2%, write 0.02/],
    [{ ...ABROAD, dividendYeld: 0 }, /did you mean "dividendYield"/],
    [{ ...BOOTSTRAP, file: 'none.csv' }, /market.assets.stocks.*there is no file/],
    [{ ...SIMPLE, assets: FULL.assets }, /stocks.type: economy has several assets or rates of its own/],
  ])('is refused as %j', async (asset, message) => {
    expect(await mistakes(withAsset(asset))).toEqual([expect.stringMatching(message)]);
  });

  it('needs a name', async () => {
    expect(await mistakes({ market: { ...SIMPLE, assets: STOCKS } })).toEqual([
      expect.stringMatching(/market.assets: each market here needs a name/),
    ]);
  });

  it('is fitted as it would be alone', async () => {
    const block = { type: 'black-scholes', fit: { file: 'prices.csv' } };
    const { rate, ...alone } = await marketOf({ market: { ...block, rate: 0.03 } });
    expect([rate, alone.fittedOn.from]).toEqual([0.03, '2000-01-31']);
    expect((await marketOf(withAsset(block))).assets.stocks).toEqual({ ...alone, dividendYield: 0 });
  });
});

test('tenors are keys, in YAML and in --set', async () => {
  const market = `market: { type: economy, curve: { zeroRates: { 0.25: 0.01, 10: 0.03 } }, assets: { stocks: ${JSON.stringify(STOCKS)} } }`;
  const set = ['10=0.04', '0.25=0.015', '2.5=0.02', '30=0.05'].map((each) => `market.curve.zeroRates.${each}`);
  const [settings] = await settingsOf(BASE.replace(/^market.*/, market), [
    ...set,
    'market.assets.stocks.volatility=0.2',
  ]);
  expect(settings.market.curve).toEqual({ zeroRates: { 0.25: 0.015, 2.5: 0.02, 10: 0.04, 30: 0.05 } });
  expect(settings.market.assets).toEqual({ stocks: { ...STOCKS, volatility: 0.2 } });
});

test('percentages that pass the bounds are warned of, wherever they stand', async () => {
  const market = {
    ...FULL,
    curve: { zeroRates: { 1: 0.5 } },
    rates: { ...RATES, volatility: 0.1 },
    assets: { stocks: { ...STOCKS, dividendYield: 0.9 }, abroad: ABROAD },
  };
  const steps = { train: { ranges: { 'assets.abroad.dividendYield': [0, 0.5] } } };
  const keys = (await warningsOf({ market, policy: { type: 'mlp' }, steps })).map((text) => /\S+(?=: 0)/.exec(text)[0]);
  expect(keys.sort()).toEqual([
    'market.assets.stocks.dividendYield',
    'market.curve.zeroRates.1',
    'market.rates.volatility',
    'steps.train.ranges["assets.abroad.dividendYield"][1]',
  ]);
});

test.each([
  [{ rates: 0.03 }, /market.rates: .*such as hull-white.*curve/],
  [{ curve: 3 }, /market.curve: .*write 0.03/],
  [{ curve: { zeroRates: { 10: 3.5 } } }, /zeroRates.10: .*write 0.035/],
  [{ curve: { shift: 0.01 } }, /write the shifted number/],
  [{ rates: { ...RATES, volatility: 1.2 } }, /rates.volatility: .*write 0.012/],
  [{ correlations: { stocks: { abroad: 60 } } }, /stocks.abroad: .*write 0.6/],
])('%j is refused with advice', async (over, message) => {
  expect(await mistakes({ market: { ...FULL, ...over } })).toEqual([expect.stringMatching(message)]);
});

test('impossible correlations are refused with some that work', async () => {
  const correlations = { stocks: { rates: 0.9, abroad: 0.9 }, abroad: { rates: -0.9 } };
  const [message] = await mistakes({ market: { ...FULL, correlations } });
  const nearest = parse(message.split('The nearest that is: ')[1]);
  expect(nearest.abroad.stocks).toBeCloseTo(0.5, 2);
  expect((await resultOf({ market: { ...FULL, correlations: nearest } })).rmse).toBeGreaterThan(0);
});

describe("a step's ranges", () => {
  const training = (ranges, market = FULL) => ({
    market,
    hedge: { capital: 5, instruments: [{ type: 'underlying', limits: [0, 0] }] },
    policy: { type: 'mlp', units: [2] },
    steps: { train: { updates: 1, batch: 64, validationPaths: 64, ranges } },
  });
  const lossOf = async (...terms) => (await resultOf(training(...terms))).validationLoss;
  const { zeroRates } = FULL.curve;

  it.each([
    ['assets.stocks.volatility', 0.3, { assets: { ...FULL.assets, stocks: { ...STOCKS, volatility: 0.3 } } }],
    ['rates.volatility', 0.03, { rates: { ...RATES, volatility: 0.03 } }],
    ['curve.shift', 0.02, { curve: { zeroRates, shift: 0.02 } }],
    ['curve.zeroRates.2.5', 0.06, { curve: { zeroRates: { ...zeroRates, 2.5: 0.06 } } }],
    ['correlations.stocks.rates', 0.5, { correlations: { stocks: { rates: 0.5, abroad: 0.6 } } }],
    ['curve', 0.08, { curve: 0.08 }, { ...FULL, curve: 0.01 }],
  ])('reach %s', async (name, value, over, market = FULL) => {
    const loss = await lossOf({ [name]: [value, value] }, market);
    expect(loss / (await lossOf(undefined, { ...market, ...over }))).toBeCloseTo(1, 6);
    expect(loss).not.toBeCloseTo(await lossOf(undefined, market), 2);
  });

  it.each([
    ['assets.stocks.volatilty', FULL, /did you mean assets.stocks.volatility/],
    ['assets.stocks.rate', FULL, /has no number of this name/],
    ['rates.volatility', SIMPLE, /has no number of this name/],
    ['curve', FULL, /such as curve.shift/],
    ['curve.shift', { ...FULL, curve: 0.03 }, /is one number; give a range of curve$/],
    ['correlations.stocks.bonds', FULL, /at correlations.stocks.bonds 0.01\d*: there is no asset "bonds"/],
  ])('refuse %s', async (name, market, message) => {
    expect(await mistakes(training({ [name]: [0.01, 0.02] }, market))).toEqual([expect.stringMatching(message)]);
  });
});

test('`longhedge plugins economy` shows what an asset gains', async () => {
  expect(await describePlugins('economy', [])).toMatch(/market blocks by name[^]*assets.NAME.dividendYield/);
});
