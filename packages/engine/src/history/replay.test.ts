import { bondPrices, defineInstrument, VOLATILITY_TENOR } from '@longhedge/core';
import { PLACE } from './past-market.js';
import { pastProblem } from './past-problem.js';
import { blackPut, FIXED_RATES, HESTON, HULL_WHITE, opened, PUT } from './replay.fixture.js';

const price = (date) => 100 * Math.exp(0.1 * Math.sin(date * date) - 0.01 * date);
const zeroRate = (date, years) => 0.05 - 0.003 * date + 0.002 * years;
const discount = (date, years) => Math.exp(-zeroRate(date, years) * years);
const dividend = (date) => 0.03 + 0.001 * date;
const volatility = (date) => 0.15 + 0.03 * date;
const MONTHS = [...Array(12).keys()];

const PRICES = { count: 1, price: (_, date) => price(date) };
const CURVES = { ...PRICES, curve: (_, date) => ({ discount: (years) => discount(date, years) }) };
const DIVIDENDS = [(_, date) => dividend(date)];
const VOLATILITIES = [(_, date) => volatility(date)];

/** The error of a capital of 10 that earns the real short rate and each month's `gain`, and then pays `owed`. */
function errorByHand(gain, owed = Math.max(100 - price(12), 0)) {
  return owed - MONTHS.reduce((wealth, n) => wealth / discount(n, 1 / 12) + gain(n, 1 / discount(n, 1 / 12)), 10);
}

const outsider = defineInstrument({
  type: 'annuity',
  description: 'Pays 1 after one year and after two.',
  supports: ['random-rates', 'dividends'],
  create: (_, { market, schedule }) => ({
    label: 'annuity',
    limits: [1, 1],
    expires: () => true,
    quote({ states, count }, { begin, end, delta }) {
      for (let n = 0; n < schedule.periods; n++) {
        [begin, end].forEach((into, age) => {
          const payments = [1, 2].map((years) => ({ years: years - age / 12, amount: 1 }));
          const row = into.subarray(n * count, (n + 1) * count);
          bondPrices(market, (n + age) / 12, payments)(states, (n + age) * count, row);
        });
      }
      delta?.fill(0);
    },
  }),
});

const annuity = (date, age) => discount(date, 1 - age) + discount(date, 2 - age);
const share = (n, growth) => price(n + 1) * Math.exp(dividend(n) / 12) - price(n) * growth;

describe.each([
  ['fixed', FIXED_RATES],
  ['random', { ...FIXED_RATES, rates: HULL_WHITE }],
])('a model with %s rates earns what the history paid', (_, market) => {
  test.each([
    [{ type: 'underlying' }, share],
    [{ type: 'bond', tenor: 5 }, (n, growth) => 100 * (discount(n + 1, 5 - 1 / 12) - discount(n, 5) * growth)],
    [
      { type: 'swap', tenor: 2 },
      (n, growth) =>
        100 * (((1 - discount(n, 2)) / annuity(n, 0)) * annuity(n + 1, 1 / 12) + discount(n + 1, 2 - 1 / 12) - growth),
    ],
    [{ type: 'annuity' }, (n, growth) => annuity(n + 1, 1 / 12) - annuity(n, 0) * growth],
  ])('on %j', async (block, gain) => {
    const instruments = [block.type === 'annuity' ? block : { ...block, limits: [1, 1] }];
    const { replay } = await opened({ market, instruments, plugins: [outsider] });
    expect(replay({ ...CURVES, dividends: DIVIDENDS }).error).toBeCloseTo(errorByHand(gain), 9);
  });
});

test('a future earns as if its price had held the real dividends', async () => {
  const { replay } = await opened({ instruments: [{ type: 'future', limits: [1, 1] }] });
  const exact = errorByHand((n, growth) => price(n + 1) - price(n) * growth * Math.exp(-dividend(n) / 12));
  // The model's yield is off by 1.5 over the year, and the correction leaves a term of the second order.
  expect(Math.abs(replay(CURVES).error - exact)).toBeGreaterThan(1);
  expect(Math.abs(replay({ ...CURVES, dividends: DIVIDENDS }).error - exact)).toBeLessThan(0.03);
});

test('an account reinvests the real dividends, and its ratchet is shown against the real price', async () => {
  const { replay } = await opened({ claim: { type: 'gmmb', years: 1, base: 'ratchet' } });
  const account = (date) => price(date) * Math.exp(MONTHS.slice(0, date).reduce((sum, n) => sum + dividend(n) / 12, 0));
  const { error, dates } = replay({ ...CURVES, dividends: DIVIDENDS });
  expect(error).toBeCloseTo(
    errorByHand(() => 0, 100 - account(12)),
    9,
  );
  expect(Object.values(dates[7].claimStates)).toContainEqual(expect.closeTo((100 * price(7)) / account(7), 9));
});

test("hull-white's state reprices the real bond of the remaining term, or of the given tenor", async () => {
  const { replay, context } = await opened({
    market: { ...FIXED_RATES, rates: HULL_WHITE },
    claim: { ...PUT, years: 12 },
    rebalancesPerYear: 2,
  });
  const slow = { count: 1, price: () => 100, curve: CURVES.curve };
  for (const [rateTenor, date, years] of [
    [undefined, 1, 10],
    [undefined, 12, 6],
    [undefined, 23, 1],
    [20, 23, 20],
  ]) {
    const { states } = replay({ ...slow, rateTenor }).dates[date];
    const model = new Float64Array(1);
    context.run.problem.market.curve.bond(date / 2, [{ years, amount: 1 }])({ rate: [states.rate] }, 0, model);
    expect([Object.keys(states), model[0]]).toEqual([['rate'], expect.closeTo(discount(date, years), 12)]);
  }
});

test('an option has the real curve, and the gap in 30-day volatility by the square root of its life', async () => {
  const { replay, context } = await opened({ instruments: [{ type: 'put', moneyness: 0.9, tenor: 0.5 }] });
  const windows = { ...CURVES, volatilities: VOLATILITIES };
  const { dates } = replay(windows);
  const request = { right: 'put', strike: 90, years: 0.25, time: 0.25, spot: price(3), state: { [PLACE]: 3 } };
  expect(pastProblem(context.run, windows).market.pricing.option(request).price).toBeCloseTo(dates[3].prices[0], 6);
  for (const n of MONTHS) {
    const years = (6 - (n % 6)) / 12;
    const implied = 0.16 + (volatility(n) - 0.16) * Math.sqrt(VOLATILITY_TENOR / years);
    const owed = 0.9 * price(n - (n % 6)) * discount(n, years);
    const put = (spot) => blackPut(spot * Math.exp(-0.02 * years), owed, implied * Math.sqrt(years));
    expect(dates[n].prices[0]).toBeCloseTo(put(price(n)), 6);
    expect(dates[n].deltas[0]).toBeCloseTo((put(price(n) + 1e-3) - put(price(n) - 1e-3)) / 2e-3, 5);
  }
});

test.each([
  { ...HESTON, rate: 0 },
  { ...HESTON, rate: 0, type: 'bates', jumpIntensity: 0.3, jumpMean: -0.1, jumpVolatility: 0.1 },
])("at $type's variance, the strip of options that defines the VIX gives the VIX", async (market) => {
  const { replay, context } = await opened({ market });
  const { states: state } = replay({ ...PRICES, volatilities: VOLATILITIES }).dates[5];
  const [years, step] = [VOLATILITY_TENOR, 0.004];
  let strip = 0;
  for (let x = -0.8 + step / 2; x < 0.5; x += step) {
    const request = { right: x < 0 ? 'put' : 'call', strike: 100 * Math.exp(x), years, time: 0, spot: 100, state };
    strip += (step * context.run.problem.market.pricing.option(request).price) / request.strike;
  }
  expect(Math.sqrt((2 * strip) / years)).toBeCloseTo(volatility(5), 4);
});

test('an instrument that knows one rate is refused on real curves', async () => {
  const old = { ...outsider, supports: ['dividends'] };
  const { replay } = await opened({ instruments: [{ type: 'annuity' }], plugins: [old] });
  expect(() => replay(CURVES)).toThrow(/on a history of curves, .*annuity would ignore that/);
});
