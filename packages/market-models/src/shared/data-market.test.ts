import { blackScholesOption } from '../black-scholes/black-scholes.js';
import { loaded, monthlyPaths, scenarioText } from '../data-markets.fixture.js';
import { garchMarket, HESTON } from '../markets.fixture.js';
import { scenarioFile } from '../scenario-file/scenario-file.js';

const TEXT = scenarioText(30, 12);
const LOGNORMAL = { type: 'black-scholes', volatility: 0.2 };
const WEIGHTS = { stepsPerYear: 4, longRunVariance: 0.03, shockWeight: 0.1, leverageWeight: 0.1, varianceWeight: 0.7 };
const GARCH = { type: 'gjr-garch', ...WEIGHTS };
const pricedBy = async (pricing) => (await loaded(scenarioFile, { pricing }, TEXT)).market;

test('a pricing model gives its prices, and leaves the real-world paths and their premium alone', async () => {
  const [bare, priced] = [await pricedBy(undefined), await pricedBy(LOGNORMAL)];
  const option = { right: 'put', spot: 100, strike: 95, years: 1 } as const;
  expect(priced.pricing.option({ ...option, time: 0, state: {} })).toEqual(
    blackScholesOption({ ...option, rate: 0.03, volatility: 0.2 }),
  );
  expect(monthlyPaths(priced, 12, 9).prices).toEqual(monthlyPaths(bare, 12, 9).prices);
  expect([bare.pricing, priced.quadrature, priced.riskNeutral]).toEqual([undefined, undefined, undefined]);
});

test("the states are those that the model works out from the data's prices", async () => {
  const paths = monthlyPaths(await pricedBy(GARCH), 12, 9);
  const again = { ...paths, states: { variance: new Float64Array(13 * 9), shock: new Float64Array(13 * 9) } };
  garchMarket({ ...WEIGHTS, drift: 0.03 }).observe(again);
  expect(paths.states).toEqual(again.states);
});

test.each([
  [{ ...HESTON, type: 'heston' }, 'type', /cannot work out its variance/],
  [{ ...LOGNORMAL, rate: 0.04 }, 'rate', /another rate/],
  [{ ...LOGNORMAL, spot: 90 }, 'spot', /spot 90/],
  [{ ...GARCH, stepsPerYear: 252 }, 'stepsPerYear', /252 steps a year, which must divide the 12/],
])('refuses the pricing model %#', async (pricing, key, message) => {
  await expect(pricedBy(pricing)).rejects.toMatchObject({
    key: ['pricing', key],
    message: expect.stringMatching(message),
  });
});

test('refuses a grid that is finer than the data', async () => {
  const market = await pricedBy(LOGNORMAL);
  expect(() => market.checkGrid({ stepsPerYear: 156, steps: 12 })).toThrow(
    /156 dates a year, and the data have 12.*rebalancesPerYear/,
  );
});
