import { DAY, weekdayOf } from './dates/days.js';

/** The same day `months` later. A month's last day leads to last days, and so does a day that the later month lacks. */
export function addMonths(day: number, months: number): number {
  const date = new Date(day * DAY);
  const lastOf = (ahead: number): number => Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + ahead + 1, 0) / DAY;
  return day === lastOf(0) ? lastOf(months) : Math.min(lastOf(months - 1) + date.getUTCDate(), lastOf(months));
}

/** `count` of `days`, evenly spread. Some repeat when there are too few. */
function spread(days: readonly number[], count: number): number[] {
  return Array.from({ length: count }, (_, i) => days[Math.floor(((i + 0.5) * days.length) / count)]);
}

/** `count` rising days between `from` and `to`: on the market's `weekdays`, and on others only where those run out. */
export function tradingDaysBetween(from: number, to: number, count: number, weekdays: ReadonlySet<number>): number[] {
  const all = Array.from({ length: to - from - 1 }, (_, i) => from + 1 + i);
  const open = all.filter((day) => weekdays.has(weekdayOf(day)));
  if (count <= open.length) return spread(open, count);
  if (count >= all.length) return spread(all, count);
  const closed = all.filter((day) => !weekdays.has(weekdayOf(day)));
  return [...open, ...spread(closed, count - open.length)].sort((a, b) => a - b);
}
