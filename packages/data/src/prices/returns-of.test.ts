import { weekdays } from './files.fixture.js';
import { returnsOf } from './returns-of.js';

/** The logarithm of each price is its day's number, so a return is the days that it spans. */
function spans(dates, frequency) {
  const prices = Float64Array.from(dates, (date) => Math.exp((Date.parse(date) - Date.parse(dates[0])) / 864e5));
  const { logReturns, ...rest } = returnsOf({ dates, prices }, frequency);
  return { days: [...logReturns].map(Math.round), ...rest };
}
const until = (last) => weekdays('2020-01-15', 200).filter((date) => date <= last);

test('months end on their last weekday, and an unfinished one is left out', () => {
  const whole = { days: [28, 32, 30, 29], stepsPerYear: 12, from: '2020-01-31', to: '2020-05-29', warnings: [] };
  expect(spans(until('2020-05-29'), 'monthly')).toEqual(whole);
  expect(spans(until('2020-06-29'), 'monthly')).toEqual(whole);
});

test('a monthly file loses nothing, whatever day it is dated', () => {
  expect(spans(['2020-01-01', '2020-02-01', '2020-03-01'], 'monthly').days).toEqual([31, 29]);
});

test('weeks end on Friday', () => {
  expect(spans(until('2020-02-06'), 'weekly')).toMatchObject({ days: [7, 7], stepsPerYear: 52, to: '2020-01-31' });
});

test('a return across a hole is left out', () => {
  const holed = until('2020-06-30').filter((date) => date < '2020-03-05' || date >= '2020-04-01');
  const { days, warnings } = spans(holed, 'monthly');
  expect(days).toEqual([28, 29, 32]);
  expect(warnings).toEqual([expect.stringMatching(/1 monthly return .* 2020-02-28 to 2020-04-30/)]);
  expect(Math.max(...spans(holed, 'daily').days)).toBe(3);
  expect(new Set(spans(holed, 'weekly').days)).toEqual(new Set([7, 5]));
});

test('a market that trades every day has 365 steps a year', () => {
  const dates = Array.from({ length: 20 }, (_, i) => `2020-01-${i + 10}`);
  expect([dates, until('2020-03-01')].map((some) => spans(some, 'daily').stepsPerYear)).toEqual([365, 252]);
});

test('a history that is too coarse or too short is refused', () => {
  expect(() => spans(['2020-01-31', '2020-02-29', '2020-03-31'], 'weekly')).toThrow(/too far for weekly/);
  expect(() => spans(until('2020-02-20'), 'monthly')).toThrow(/no whole month/);
});

const fiveYears = (isOpen) =>
  Array.from({ length: 1826 }, (_, i) => new Date(Date.UTC(2015, 0, 1 + i)))
    .filter(isOpen)
    .map((date) => date.toISOString().slice(0, 10));
const isWeekday = (date) => date.getUTCDay() % 6 !== 0;
const isInMonths = (date, months, lastDay) => months.includes(date.getUTCMonth()) && date.getUTCDate() <= lastDay;

test.each([
  ['six days a week', 313, (date) => date.getUTCDay() !== 0],
  ['weekdays without holidays', 261, isWeekday],
  ['weekdays with a year missing', 261, (date) => isWeekday(date) && date.getUTCFullYear() !== 2017],
  ['weekdays but for three weeks a year', 246, (date) => isWeekday(date) && !isInMonths(date, [1, 4, 9], 7)],
  ['weekdays but for two weeks a year', 252, (date) => isWeekday(date) && !isInMonths(date, [1, 9], 7)],
  ['three days a week', 156, (date) => date.getUTCDay() % 2 === 1],
])('a market that trades %s has %i daily returns a year', (_, expected, isOpen) => {
  const dates = fiveYears(isOpen);
  const { stepsPerYear } = returnsOf({ dates, prices: new Float64Array(dates.length).fill(1) }, 'daily');
  expect(stepsPerYear).toBe(expected);
});
