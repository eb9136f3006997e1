import { allocatePaths, createRandom, createSchedule } from '@longhedge/core';
import { checkInstrument } from '@longhedge/core/conformance';
import instruments from '@longhedge/instruments';
import { blackScholes, economy } from '@longhedge/market-models';
import { hullWhite } from '@longhedge/market-models/rates';

const STOCKS = { type: 'black-scholes', spot: 100, drift: 0.06, volatility: 0.16, dividendYield: 0.02 };

/** Lively rates and a strong correlation, under which a future's convexity is many standard errors. */
const market = economy.create(
  {
    curve: { zeroRates: { 1: -0.005, 10: 0.035 } },
    rates: { type: 'hull-white', meanReversion: 0.05, volatility: 0.03, termPremium: 0.01 },
    assets: { stocks: STOCKS, abroad: { ...STOCKS, spot: 40, dividendYield: 0.05 } },
    correlations: { abroad: { rates: -0.7, stocks: 0.5 } },
  },
  {
    createMarket: (block, supplied) => blackScholes.create({ ...block, ...supplied }, {}),
    createRates: (block, curve) => hullWhite.create(block, { curve }),
  },
);
const schedule = createSchedule(2, 2);
const pluginOf = (name) => instruments.find(({ type }) => type === name);

test.each([
  ['underlying', { asset: 'abroad' }],
  ['future', { asset: 'abroad' }],
  ['future', { asset: 'abroad', tenor: 1.5 }],
  ['future', { asset: 'abroad', tenor: 10 }],
  ['bond', { tenor: 10 }],
  ['swap', { tenor: 20 }],
])('under Hull-White rates, the discounted gains of the %s %j are martingales', (type, parameters) => {
  expect(checkInstrument(pluginOf(type), parameters, { market, schedule })).toContain('martingale');
});

test('on every path a swap pays what a strip of bonds does, bought with a loan of 100', () => {
  const count = 20;
  const paths = allocatePaths(market, schedule, count);
  market.simulate(paths, createRandom({ seed: 1, purpose: 'test', block: 0 }));
  const quote = (type, tenor) => {
    const [begin, end] = [0, 1].map(() => new Float64Array(schedule.periods * count));
    pluginOf(type).create({ tenor, cost: 0 }, { market, schedule }).quote(paths, { begin, end });
    return { begin, end };
  };
  const strip = [1, 2, 3, 4, 5].map((tenor) => quote('bond', tenor));
  quote('swap', 5).end.forEach((value, slot) => {
    const sum = (field) => strip.reduce((total, quotes) => total + quotes[field][slot], 0);
    const coupon = (100 - strip[4].begin[slot]) / sum('begin');
    const loan = (100 * paths.deflators[slot]) / paths.deflators[slot + count];
    expect(value).toBeCloseTo(coupon * sum('end') + strip[4].end[slot] - loan, 9);
  });
});
