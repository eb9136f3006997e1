export const DAY = 86_400_000;

/** The most days between two rows of a daily history that has no hole, as over the lunar new year in Taipei. */
export const LONGEST_CLOSURE = 13;

/** Days are counted from 1970-01-01. Months run from 1, and overflow into the next year. */
export const dayOf = (year: number, month: number, day: number): number =>
  new Date(0).setUTCFullYear(year, month - 1, day) / DAY;

export const isoOf = (day: number): string => new Date(day * DAY).toISOString().slice(0, 10);

/** Years of 365.25 days between two dates, each as `YYYY-MM-DD`. */
export const yearsBetween = (from: string, to: string): number => (Date.parse(to) - Date.parse(from)) / DAY / 365.25;

/** 0 for Monday to 6 for Sunday. */
export const weekdayOf = (day: number): number => (((day + 3) % 7) + 7) % 7;

/** Months since the start of year 0. */
export function monthOf(day: number): number {
  const date = new Date(day * DAY);
  return date.getUTCFullYear() * 12 + date.getUTCMonth();
}

export const lastDayOf = (month: number): number => dayOf(0, month + 2, 0);

/** The median distance between neighbours. */
export function usualGap(days: ArrayLike<number>): number {
  const gaps = Float64Array.from({ length: days.length - 1 }, (_, i) => Math.abs(days[i + 1] - days[i])).sort();
  return gaps[(gaps.length - 1) >> 1];
}

/** Whether the market trades at weekends too. */
export function tradesEveryDay(days: ArrayLike<number>): boolean {
  const counts = new Array<number>(7).fill(0);
  for (let i = 0; i < days.length; i++) counts[weekdayOf(days[i])]++;
  return Math.min(...counts) > days.length / 14;
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
