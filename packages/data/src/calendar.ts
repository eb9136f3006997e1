import { InputError } from '@longhedge/core';
import { addMonths, tradingDaysBetween } from './contract-days.js';
import { DAY, LONGEST_CLOSURE, weekdayOf } from './dates/days.js';

const MONDAY_TO_FRIDAY: ReadonlySet<number> = new Set([0, 1, 2, 3, 4]);
/** A market's trading weekdays are read from this many days of its history, if they hold `LEAST_ROWS`. */
const RECENT_DAYS = 56;
const LEAST_ROWS = 14;

const dayOf = (date: string): number => Date.parse(date) / DAY;
const dateOf = (day: number): string => new Date(day * DAY).toISOString().slice(0, -14);

/**
 * Finds a contract's dates in a price history. A grid date that lies a whole number of months from the start, as every
 * anniversary does, falls on that day of the calendar. The others are spread between those: by whole weeks where the
 * grid allows, and over the market's trading weekdays on a grid finer than weekly. A date without a price takes the
 * last one before it, or failing that the first one after, within a few days. Later rows never change an answer.
 */
export class ContractCalendar {
  private readonly days: Int32Array;
  private readonly until: number;
  /** A cycle is the shortest span that is a whole number of both months and steps. */
  private readonly cycle: { readonly months: number; readonly steps: number };
  /** How many days before and after a date its price may lie. */
  private readonly tolerance: { readonly before: number; readonly after: number };
  private readonly cycles = new Map<string, Int32Array>();

  /** `dates` are rising, as `YYYY-MM-DD`. They are all the prices that there are up to `until`. */
  constructor(
    dates: readonly string[],
    private readonly stepsPerYear: number,
    until = dates[dates.length - 1],
  ) {
    if (stepsPerYear > 366) {
      throw new InputError(`the run has ${stepsPerYear} dates a year, and a price history has at most one a day`);
    }
    this.days = Int32Array.from(dates, dayOf);
    this.until = dayOf(until);
    const months = [1, 2, 3, 4, 6].find((each) => (each * stepsPerYear) % 12 === 0) ?? 12;
    this.cycle = { months, steps: (months * stepsPerYear) / 12 };
    if (stepsPerYear > 52) this.tolerance = { before: Math.floor(366 / stepsPerYear), after: 0 };
    else this.tolerance = stepsPerYear > 26 ? { before: 6, after: 4 } : { before: 7, after: 7 };
  }

  /** The date of grid date `step` of a contract that began on `start`. */
  dateOf(start: string, step: number): string {
    const { steps } = this.cycle;
    return dateOf(this.daysOfCycle(dayOf(start), Math.floor(step / steps))[step % steps]);
  }

  /**
   * The row of each grid date from 0 to `steps`, as far as the history goes. `gap` is the first date without a price
   * near it; the rows end before it.
   */
  rowsOf(start: string, steps: number): { rows: number[]; gap?: string } {
    const { days } = this;
    const first = dayOf(start);
    const rows: number[] = [];
    let before = this.lastRowBy(first);
    for (let cycle = 0; ; cycle++) {
      for (const day of this.daysOfCycle(first, cycle)) {
        if (rows.length > steps || !(day <= this.until)) return { rows };
        while (days[before + 1] <= day) before++;
        const row = this.rowNear(day, before, rows.at(-1));
        if (row === undefined) return { rows, gap: dateOf(day) };
        rows.push(row);
      }
    }
  }

  /** Whether a price after `until` could still stand for `date`. */
  awaits(date: string): boolean {
    return dayOf(date) + this.tolerance.after > this.until;
  }

  /** Whether the market usually trades on the weekday of `date`, by the weeks before it. */
  usuallyTrades(date: string): boolean {
    return this.weekdaysBy(dayOf(date)).has(weekdayOf(dayOf(date)));
  }

  /** The day of each step of a cycle, but for its end, which begins the next. */
  private daysOfCycle(first: number, cycle: number): Int32Array {
    const { months, steps } = this.cycle;
    const from = addMonths(first, cycle * months);
    if (steps === 1) return Int32Array.of(from);
    const to = addMonths(first, (cycle + 1) * months);
    const key = `${from} ${to}`;
    const days = this.cycles.get(key) ?? Int32Array.from([from, ...this.daysBetween(from, to, steps - 1)]);
    this.cycles.set(key, days);
    return days;
  }

  private daysBetween(from: number, to: number, count: number): number[] {
    const { stepsPerYear } = this;
    if (stepsPerYear > 52) return tradingDaysBetween(from, to, count, this.weekdaysBy(from));
    const length = 52 % stepsPerYear === 0 ? 364 / stepsPerYear : (to - from) / (count + 1);
    return Array.from({ length: count }, (_, i) => from + Math.round((i + 1) * length));
  }

  /** The weekdays on which the market traded in most of the weeks up to `day`, or up to its last price before then. */
  private weekdaysBy(day: number): ReadonlySet<number> {
    const { days } = this;
    const last = this.lastRowBy(day);
    const recent = days.subarray(this.lastRowBy(days[last] - RECENT_DAYS) + 1, last + 1);
    if (recent.length < LEAST_ROWS) return MONDAY_TO_FRIDAY;
    const counts = new Array<number>(7).fill(0);
    for (const each of recent) counts[weekdayOf(each)]++;
    return new Set([...counts.keys()].filter((weekday) => 2 * counts[weekday] >= Math.max(...counts)));
  }

  /** `before` is the last row by `day`, and `previous` the row of the grid date before, if there is one. */
  private rowNear(day: number, before: number, previous: number | undefined): number | undefined {
    const { days, tolerance } = this;
    if (previous !== undefined && previous > before) return previous;
    const age = day - days[before];
    if (age <= tolerance.before || (age < LONGEST_CLOSURE && this.isDaily(before))) return before;
    // A contract may begin on the weekend or the holiday before a history's first price.
    const after = previous === undefined ? Math.max(tolerance.after, 4) : tolerance.after;
    return days[before + 1] - day <= after ? before + 1 : undefined;
  }

  /** Whether the history has a row for each trading day just before `row`, so that a short hole is a closure. */
  private isDaily(row: number): boolean {
    const { days } = this;
    if (row === 0) return this.stepsPerYear > 52;
    for (let at = row; at > Math.max(0, row - 5); at--) if (days[at] - days[at - 1] === 1) return true;
    return false;
  }

  /** −1 when every row is later. */
  private lastRowBy(day: number): number {
    let [low, high] = [-1, this.days.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.days[middle] <= day) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
