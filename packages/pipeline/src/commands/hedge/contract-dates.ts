import type { Schedule } from '@longhedge/core';
import { ContractCalendar } from '@longhedge/data';
import { PipelineError } from '../../base/mistakes.js';

export function refuse(flag: string, message: string): never {
  throw new PipelineError([{ flag, message }]);
}

export function checkDate(name: string, date: unknown): void {
  const time = /^\d{4}-\d\d-\d\d$/.test(String(date)) ? Date.parse(String(date)) : NaN;
  if (!Number.isNaN(time) && new Date(time).toISOString().startsWith(String(date))) return;
  refuse(`--${name} ${String(date)}`, 'must be a date of the calendar, written as YYYY-MM-DD');
}

export function checkNotional(given: unknown): void {
  if (given === undefined || (typeof given === 'number' && given > 0 && given <= 1e15)) return;
  refuse(`--notional ${given}`, 'must be a positive amount of money up to 1e15, in digits with no thousands marks');
}

export interface ContractDates {
  /** The history's row for each grid date, up to the last trading date on or before `on`. */
  readonly rows: readonly number[];
  dateOf(step: number): string;
  /** Where the prices that were taken are not those that the user would assume. */
  readonly doubts: readonly string[];
}

const DAY = 86_400_000;
/** The most days after a history's last price that are taken for a weekend and holidays. */
const MOST_DAYS_PAST = 6;
/** A weekend with a holiday on each side. */
const LONG_WEEKEND = 4;

const daysBetween = (from: string, to: string): number => (Date.parse(to) - Date.parse(from)) / DAY;
const later = (date: string, days: number): string =>
  new Date(Date.parse(date) + days * DAY).toISOString().slice(0, 10);

/**
 * The usual trading days after the `last` price and up to `on`, which must have been holidays. Undefined when no
 * closure explains the lack of prices: it is too long, or the market trades on every day of the week.
 */
function holidaysUntil(calendar: ContractCalendar, last: string, on: string): string[] | undefined {
  if (on <= last) return [];
  const trading = Array.from({ length: 7 }, (_, i) => later(last, i + 1)).filter((day) => calendar.usuallyTrades(day));
  return daysBetween(last, on) > MOST_DAYS_PAST || trading.length === 7
    ? undefined
    : trading.filter((day) => day <= on);
}

/** Places a contract in a history, using no row after `on`. */
export function contractDates(
  history: { readonly file: string; readonly dates: readonly string[] },
  { start, on }: { readonly start: string; readonly on: string },
  { steps, stepsPerYear, stride }: Schedule,
): ContractDates {
  const { file, dates } = history;
  const span = `the prices of ${file} run from ${dates[0]} to ${dates[dates.length - 1]}`;
  const [startFlag, onFlag] = [`--start ${start}`, `--on ${on}`];
  const known = dates.filter((date) => date <= on);
  const calendar = new ContractCalendar(known, stepsPerYear, on);
  const holidays = holidaysUntil(calendar, dates[dates.length - 1], on);
  if (!holidays) refuse(onFlag, `${span}; download later ones, or leave out --on while the market is closed`);
  if (start > dates[dates.length - 1]) refuse(startFlag, span);
  if (on < start) refuse(onFlag, `this is before the contract's start, ${start}`);
  const dateOf = (step: number): string => calendar.dateOf(start, step);
  const { rows, gap } = calendar.rowsOf(start, steps);
  if (rows.length === 0) {
    const nearest = [dates.findLast((date) => date <= start), dates.find((date) => date > start)].filter(Boolean);
    refuse(
      startFlag,
      `there is no price near this date, up to ${on}; the nearest in ${file}: ${nearest.join(' and ')}`,
    );
  }
  if (dateOf(steps) <= on)
    refuse(onFlag, `the contract matured on ${dateOf(steps)}; give an earlier --on or a later --start`);
  const last = Math.floor((rows.length - 1) / stride) * stride;
  // The price of a date may be dated a few days later, and until then that date has not come.
  const awaited = gap !== undefined && calendar.awaits(gap);
  const isDue = dateOf(last + stride) <= on;
  if (gap && !awaited && isDue) {
    throw new PipelineError([
      { file, message: `the run needs ${stepsPerYear} prices a year, and there is none near ${gap}` },
    ]);
  }
  const doubts: string[] = [];
  if (dates[rows[0]] > start)
    doubts.push(
      `the contract starts at the price of ${dates[rows[0]]}, since ${file} has none on or just before ${start}`,
    );
  if (holidays.length > 0) {
    doubts.push(
      `${file} ends on ${dates[dates.length - 1]}, so the market is taken to be closed on ${holidays.join(', ')}; ` +
        'if it was open, download later prices',
    );
  } else if (daysBetween(dates[rows[last]], dateOf(last)) > LONG_WEEKEND) {
    doubts.push(
      `the rebalancing of ${dateOf(last)} takes the price of ${dates[rows[last]]}, the last in ${file} by then`,
    );
  }
  if (isDue) {
    doubts.push(
      `the rebalancing of ${dateOf(last + stride)} is due, but ${file} has no price for it up to ${on}; ` +
        `these are still the positions of ${dateOf(last)}`,
    );
  }
  return { rows: rows.slice(0, last + 1), dateOf, doubts };
}
