import { createSchedule } from '@longhedge/core';
import fc from 'fast-check';
import { call, put } from './index.js';
import { create, IID_MARKET, NERVOUS_MARKET, PLAIN_MARKET, quote, refusal } from './instruments.fixture.js';

const halfYearly = createSchedule(2, 2);
const PRICES = [100, 120, 90, 110, 130];
const quoteOnce = (instrument, options) => quote(instrument, halfYearly, [PRICES], options)[0];

describe.each([
  ['with i.i.d. returns', IID_MARKET],
  ['priced path by path', PLAIN_MARKET],
])('in a market %s', (_, market) => {
  test('a call is struck afresh each period', () => {
    const instrument = create(call, { moneyness: 1.1 }, market);
    expect(quoteOnce(instrument)).toEqual({
      begin: [5, 6, 4.5, 5.5],
      end: [10, 0, 11, 9],
      delta: [0.05, 0.05, 0.05, 0.05],
    });
    expect([0, 1, 2, 3].every(instrument.expires)).toBe(true);
  });

  test('so is a put, here without its delta', () => {
    expect(quoteOnce(create(put, { moneyness: 1.1 }, market), { fields: ['begin', 'end'] })).toEqual({
      begin: [15, 18, 13.5, 16.5],
      end: [0, 42, 0, 0],
    });
  });
});

test('a longer contract keeps its strike, is marked to the model, and is rolled at expiry', () => {
  const instrument = create(call, { tenor: 1 });
  expect(quoteOnce(instrument)).toEqual({
    begin: [10, 26, 9, 25.5],
    end: [26, 0, 25.5, 40],
    delta: [0.1, 1.05, 0.1, 1.05],
  });
  expect([0, 1, 2, 3].map(instrument.expires)).toEqual([false, true, false, true]);
});

test('a contract that outlives the claim ends at its model price, and does not expire', () => {
  const instrument = create(call, { tenor: 1.5 });
  expect(quoteOnce(instrument)).toMatchObject({ begin: [15, 32, 4.5, 16.5], end: [32, 4.5, 10, 33] });
  expect([0, 1, 2, 3].map(instrument.expires)).toEqual([false, false, true, false]);
});

test("the model is asked with each trading date's own time and states", () => {
  const schedule = createSchedule(1, 2, [4]);
  const option = ({ time, state }) => ({ price: state.nerves, delta: time });
  const instrument = create(put, { tenor: 5 }, { ...NERVOUS_MARKET, pricing: { option } }, schedule);
  const nerves = [
    [1, 2, 3, 4, 5],
    [6, 7, 8, 9, 10],
  ];
  expect(quote(instrument, schedule, [PRICES, PRICES], { nerves })).toEqual([
    { begin: [1, 3], end: [3, 5], delta: [0, 0.5] },
    { begin: [6, 8], end: [8, 10], delta: [0, 0.5] },
  ]);
});

test('only a one-period option under i.i.d. returns without states has a reduced form', () => {
  const { begin, delta, end } = create(put, { moneyness: 0.75, tenor: 0.5 }).reduced(2);
  expect([begin, delta, end(0.5), end(1)]).toEqual([0.05, 0.05, 0.25, 0]);
  expect(create(put, { tenor: 1 }).reduced).toBeUndefined();
  expect(create(put, {}, PLAIN_MARKET).reduced).toBeUndefined();
  expect(create(put, {}, NERVOUS_MARKET).reduced).toBeUndefined();
});

describe.each([call, put])('a $type on random paths, three dates to a period', (plugin) => {
  const fine = createSchedule(2, 2, [6]);
  const histories = fc.array(fc.integer({ min: 40, max: 250 }), { minLength: 13, maxLength: 13 });
  const tenors = fc.constantFrom(0.5, 1, 1.5, 3);
  const holds = (...property) => fc.assert(fc.property(...property), { seed: 1, numRuns: 50 });
  const quotes = (parameters, market, schedule, prices) =>
    quote(create(plugin, { moneyness: 0.9, ...parameters }, market, schedule), schedule, prices);

  test('is quoted alike by the shortcut and by the model', () => {
    holds(histories, histories, (...prices) => {
      expect(quotes({}, IID_MARKET, fine, prices)).toEqual(quotes({}, PLAIN_MARKET, fine, prices));
    });
  });

  test('ignores the dates between trades', () => {
    holds(histories, histories, tenors, (one, other, tenor) => {
      const traded = [one, other].map((prices) => prices.filter((_, date) => date % 3 === 0));
      expect(quotes({ tenor }, IID_MARKET, fine, [one, other])).toEqual(
        quotes({ tenor }, IID_MARKET, halfYearly, traded),
      );
    });
  });

  test('does not look ahead', () => {
    holds(histories, histories, tenors, fc.nat(3), (one, other, tenor, period) => {
      const branch = one.map((price, date) => (date <= 3 * period ? price : other[date]));
      const known = quotes({ tenor }, IID_MARKET, fine, [one, branch]).map(({ begin, delta, end }) => [
        begin.slice(0, period + 1),
        delta.slice(0, period + 1),
        end.slice(0, period),
      ]);
      expect(known[0]).toEqual(known[1]);
    });
  });
});

test('labels tell contracts apart', () => {
  expect(create(call, {}).label).toBe('call 1.0');
  expect(create(put, { moneyness: 0.95 }).label).toBe('put 0.95');
  expect(create(call, { moneyness: 1.1, tenor: 1.5 }).label).toBe('call 1.1 1.5y');
});

test('a tenor must be a whole number of periods', () => {
  expect(() => create(call, { tenor: 0.75 })).toThrow(refusal('tenor', /is 1.5 periods/));
  expect(() => create(call, { tenor: 1e-9 })).toThrow(refusal('tenor', /at least 1/));
});

test('an option needs a pricing measure', () => {
  expect(() => create(put, {}, { spot: 100 })).toThrow(refusal('type', /no pricing measure/));
});

test("a market's prepared quotes are used, and told the moneyness of new contracts only", () => {
  const asked = [];
  const prepare = (terms) => {
    asked.push(terms);
    return (paths, date, strikes, { price, delta }) => {
      price.set(strikes);
      delta.fill(date);
    };
  };
  const instrument = create(put, { tenor: 1, moneyness: 2 }, { spot: 100, pricing: { prepare } });
  expect(asked).toEqual([]);
  quoteOnce(instrument);
  expect(quoteOnce(instrument)).toEqual({ begin: [200, 200, 180, 180], end: [200, 110, 180, 50], delta: [0, 1, 2, 3] });
  expect(asked.map(({ time, years, moneyness }) => [time, years, moneyness])).toEqual([
    [0, 1, 2],
    [0.5, 0.5, undefined],
    [1, 1, 2],
    [1.5, 0.5, undefined],
  ]);
});
