import { type DateRange, InputError, type Returns } from '@longhedge/core';
import {
  counted,
  DAY,
  lastDayOf,
  LONGEST_CLOSURE,
  monthOf,
  tradesEveryDay,
  usualGap,
  weekdayOf,
} from '../dates/days.js';

interface Period {
  readonly unit: string;
  /** For days, the convention: their number is measured. */
  readonly stepsPerYear: number;
  /** The most days that usually lie between the rows of a history that is fine enough. */
  readonly widestGap: number;
  /** A history with rows at least this far apart has one for each period. */
  readonly ownGap: number;
  /** How many days short of a period's end its last price may be. */
  readonly slack: number;
  indexOf(day: number): number;
  endOf(index: number): number;
}

const PERIODS: Readonly<Record<'daily' | 'weekly' | 'monthly', Period>> = {
  daily: {
    unit: 'day',
    stepsPerYear: 252,
    widestGap: 3,
    ownGap: 0,
    slack: 0,
    indexOf: (day) => day,
    endOf: (day) => day,
  },
  // Weeks run from Monday to Sunday.
  weekly: {
    unit: 'week',
    stepsPerYear: 52,
    widestGap: 8,
    ownGap: 6,
    slack: 6,
    indexOf: (day) => Math.floor((day + 3) / 7),
    endOf: (week) => week * 7 + 3,
  },
  monthly: {
    unit: 'month',
    stepsPerYear: 12,
    widestGap: 35,
    ownGap: 26,
    slack: 10,
    indexOf: monthOf,
    endOf: lastDayOf,
  },
};

/** A weekend with holidays on both sides. A daily return over more days than this is not one day's. */
const LONGEST_WEEKEND = 5;

/**
 * The rows a year of a daily history, holes aside. It is the conventional 252 where the count is within 1% of that,
 * give or take the weekend by which the ends of a short history can shift it.
 */
function tradingDaysPerYear(days: Int32Array): number {
  const gaps = days
    .subarray(1)
    .map((day, row) => day - days[row])
    .filter((gap) => gap <= LONGEST_CLOSURE);
  const measured = (365.25 * gaps.length) / gaps.reduce((sum, gap) => sum + gap, 0);
  const usual = PERIODS.daily.stepsPerYear;
  return Math.abs(measured / usual - 1) <= 0.01 + 2.5 / gaps.length ? usual : Math.round(measured);
}

/** The last row of each period that has a price near its end. */
function periodEnds(days: Int32Array, period: Period, gap: number, everyDay: boolean): number[] {
  const indices = days.map((day) => period.indexOf(day));
  const ends: number[] = [];
  days.forEach((day, row) => {
    if (indices[row] === indices[row + 1]) return;
    const end = period.endOf(indices[row]);
    if (row < days.length - 1) {
      if (gap >= period.ownGap || end - day <= Math.max(period.slack, gap)) ends.push(row);
      return;
    }
    const lastTrade = everyDay ? end : end - Math.max(0, weekdayOf(end) - 4);
    const finished = gap > 3 ? gap >= period.ownGap || day + gap > end : day >= lastTrade;
    if (finished) ends.push(row);
  });
  return ends;
}

/**
 * The log-returns between the last prices of days, weeks or months. An unfinished last week or month is left out, and
 * so, with a warning, is a return across a hole in the history. `from` and `to` are the dates of the first and the
 * last price used. The daily returns a year are counted from the dates.
 * Throws an `InputError` when the history is coarser than the frequency or gives no return.
 */
export function returnsOf(
  history: { readonly dates: readonly string[]; readonly prices: Float64Array },
  frequency: 'daily' | 'weekly' | 'monthly',
): Returns & DateRange & { warnings: string[] } {
  const { dates, prices } = history;
  const period = PERIODS[frequency];
  const days = Int32Array.from(dates, (date) => Date.parse(date) / DAY);
  const gap = days.length > 1 ? usualGap(days) : 1;
  if (gap > period.widestGap) {
    throw new InputError(`the prices are about ${gap} days apart, which is too far for ${frequency} returns`, {
      key: 'frequency',
    });
  }
  const everyDay = tradesEveryDay(days);
  const ends = periodEnds(days, period, gap, everyDay);
  const isOneStep = (from: number, to: number): boolean =>
    frequency === 'daily'
      ? to - from <= (everyDay ? 1 : LONGEST_WEEKEND)
      : period.indexOf(to) - period.indexOf(from) === 1;
  const kept: number[] = [];
  const holes: number[] = [];
  for (let i = 1; i < ends.length; i++) (isOneStep(days[ends[i - 1]], days[ends[i]]) ? kept : holes).push(i);
  if (kept.length === 0) {
    throw new InputError(
      `the prices from ${dates[0]} to ${dates.at(-1)} span no whole ${period.unit}, so they give no ${frequency} return`,
    );
  }
  const warnings = holes
    .slice(0, 1)
    .map(
      (i) =>
        `left out ${counted(holes.length, `${frequency} return`)} across missing ${period.unit}s, ${holes.length > 1 ? 'the first ' : ''}from ${dates[ends[i - 1]]} to ${dates[ends[i]]}`,
    );
  return {
    logReturns: Float64Array.from(kept, (i) => Math.log(prices[ends[i]] / prices[ends[i - 1]])),
    stepsPerYear: frequency !== 'daily' ? period.stepsPerYear : everyDay ? 365 : tradingDaysPerYear(days),
    from: dates[ends[kept[0] - 1]],
    to: dates[ends[kept[kept.length - 1]]],
    warnings,
  };
}
