import fc from 'fast-check';
import { ContractCalendar } from './calendar.js';

const days = (from, count, keep = Boolean) =>
  Array.from({ length: count }, (_, i) => new Date(Date.parse(from) + i * 864e5))
    .filter(keep)
    .map((date) => date.toISOString().slice(0, 10));
const WEEKDAYS = days('2019-12-02', 900, (date) => date.getUTCDay() % 6 !== 0);
const found = (dates, perYear, start, steps) => {
  const { rows, gap } = new ContractCalendar(dates, perYear).rowsOf(start, steps);
  return [...rows.map((row) => dates[row]), ...(gap ? [`gap ${gap}`] : [])];
};

test.each([
  [12, '2020-01-30', ['2020-02-29', '2020-03-30', '2020-04-30']],
  [12, '2020-04-30', ['2020-05-31', '2020-06-30', '2020-07-31']],
  [1, '2020-02-29', ['2021-02-28', '2022-02-28', '2023-02-28']],
  [4, '2020-11-15', ['2021-02-15', '2021-05-15', '2021-08-15']],
  [52, '2020-01-03', ['2020-01-10', '2020-01-17', '2020-01-24']],
  [24, '2020-01-01', ['2020-01-17', '2020-02-01', '2020-02-16']],
  [252, '2020-01-02', ['2020-01-03', '2020-01-06', '2020-01-07']],
])('%i dates a year from %s', (perYear, start, expected) => {
  const calendar = new ContractCalendar(WEEKDAYS, perYear);
  expect([1, 2, 3].map((step) => calendar.dateOf(start, step))).toEqual(expected);
});

test('a date on a weekend takes the price of the Friday', () => {
  expect(found(WEEKDAYS, 12, '2020-01-01', 2)).toEqual(['2020-01-01', '2020-01-31', '2020-02-28']);
});

test("a file of each month's last trading day gives one row a step", () => {
  const ends = WEEKDAYS.filter((date, i) => date.slice(0, 7) !== WEEKDAYS[i + 1]?.slice(0, 7)).slice(0, -1);
  for (let row = 0; row < 12; row++) expect(found(ends, 12, ends[row], 12)).toEqual(ends.slice(row, row + 13));
});

test('a history that is coarser than the grid, or has a hole, gives a gap and no stale price', () => {
  const firsts = days('2020-01-01', 400, (date) => date.getUTCDate() === 1);
  expect(found(firsts, 52, '2020-01-01', 4)).toEqual(['2020-01-01', 'gap 2020-01-08']);
  expect(found(firsts, 252, '2020-02-01', 4)).toEqual(['2020-02-01', 'gap 2020-02-03']);
  const fridays = WEEKDAYS.filter((_, i) => i % 5 === 4);
  expect(found(fridays, 252, fridays[0], 20).at(-1)).toMatch(/^gap/);
  expect(found(firsts.toSpliced(2, 1), 12, '2020-01-01', 4)).toEqual([...firsts.slice(0, 2), 'gap 2020-03-01']);
});

test('later rows change no earlier one', () => {
  for (const perYear of [12, 52, 252, 365]) {
    const whole = found(WEEKDAYS, perYear, '2020-01-15', perYear);
    for (let end = 40; end < 300; end += 13) {
      const part = found(WEEKDAYS.slice(0, end), perYear, '2020-01-15', perYear);
      expect(part).toEqual(whole.slice(0, part.length));
    }
  }
});

test('past the history, trading days are weekdays', () => {
  expect(new ContractCalendar(['2020-01-02', '2020-01-03'], 252).dateOf('2020-01-02', 2)).toBe('2020-01-06');
});

const WEEKS = { 'Monday to Friday': [0, 6], 'Sunday to Thursday': [5, 6], 'six days': [0], 'seven days': [] };
const traded = (closed, count = 4400) => days('2008-01-01', count, (date) => !closed.includes(date.getUTCDay()));

describe.each(Object.entries(WEEKS))('a market that trades %s', (_, closed) => {
  const dates = traded(closed);

  test.each([1, 5, 12, 13, 24, 26, 52, 100, 250, 252, 260, 312, 360, 365, 366])(
    'has its anniversaries on the calendar, at %i dates a year',
    (perYear) => {
      const taken = found(dates, perYear, '2008-10-15', 10 * perYear);
      for (let year = 0; year <= 10; year++) {
        expect(taken[year * perYear]).toBe(dates.findLast((date) => date <= `${2008 + year}-10-15`));
      }
    },
  );

  test('has nearly all of 252 dates a year on days of their own', () => {
    expect(new Set(found(dates, 252, '2009-03-10', 252)).size).toBeGreaterThan(245);
  });
});

test.each([
  [252, 21, '2020-01-31', '2020-02-29'],
  [52, 13, '2020-11-30', '2021-02-28'],
  [26, 13, '2020-03-15', '2020-09-15'],
  [365, 365, '2020-02-29', '2021-02-28'],
  [365, 4 * 365, '2020-02-29', '2024-02-29'],
])('at %i dates a year, %i steps from %s are whole months', (perYear, step, start, expected) => {
  expect(new ContractCalendar(WEEKDAYS, perYear).dateOf(start, step)).toBe(expected);
});

test("a weekly file on a weekly grid gives each anniversary its last week's price", () => {
  const fridays = traded([0, 1, 2, 3, 4, 6]);
  const taken = found(fridays, 52, '2008-10-17', 520);
  for (let year = 0; year <= 10; year++) {
    expect(taken[52 * year]).toBe(fridays.findLast((date) => date <= `${2008 + year}-10-17`));
  }
});

test.each([12, 52, 252, 365])('a closure keeps the last price, and a hole is a gap, at %i dates a year', (perYear) => {
  const without = (from, to) => WEEKDAYS.filter((date) => date <= from || date >= to);
  expect(found(without('2021-01-19', '2021-02-01'), perYear, '2020-01-29', perYear).at(-1)).toBe('2021-01-19');
  expect(found(without('2021-01-12', '2021-02-12'), perYear, '2020-01-29', perYear).at(-1)).toMatch(/^gap/);
});

test('on any grid and with any holidays, dates rise, take no later price, and do not depend on later rows', () => {
  const cases = fc.record({
    perYear: fc.integer({ min: 1, max: 366 }),
    closed: fc.constantFrom(...Object.values(WEEKS)),
    holidays: fc.uniqueArray(fc.integer({ min: 5, max: 560 }), { maxLength: 50 }),
    first: fc.nat(100),
    end: fc.integer({ min: 101, max: 500 }),
  });
  const property = fc.property(cases, ({ perYear, closed, holidays, first, end }) => {
    const dates = traded(closed, 800).filter((_, row) => !holidays.includes(row));
    const calendar = new ContractCalendar(dates, perYear);
    const scheduled = Array.from({ length: perYear + 1 }, (_, step) => calendar.dateOf(dates[first], step));
    expect(scheduled).toEqual((perYear > 336 ? scheduled : [...new Set(scheduled)]).toSorted());
    const whole = found(dates, perYear, dates[first], perYear);
    expect(whole).toEqual(scheduled.map((day) => dates.findLast((date) => date <= day)));
    const part = found(dates.slice(0, end), perYear, dates[first], perYear);
    expect(part).toEqual(whole.slice(0, part.length));
  });
  fc.assert(property, { seed: 12, numRuns: 100 });
});
