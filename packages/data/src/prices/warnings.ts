import type { Table } from '../table/table.js';
import { DAY, isoOf, usualGap } from '../dates/days.js';
import type { Series } from './series.js';

/** Exchanges close for up to this many days over a new year. */
const LONGEST_CLOSURE = 10;
const MOST_OF_A_KIND = 3;

/** A price that halves or doubles, or moves by three to two within a week. No crash of an index has done either. */
function looksLikeSplit(ratio: number, days: number): boolean {
  const size = Math.max(ratio, 1 / ratio);
  return days < 45 && (size > 1.8 || (days <= 7 && Math.abs(size / 1.5 - 1) < 0.04));
}

/** Long gaps, jumps that look like a split, and dates that have not come yet. */
export function warningsOf(table: Table, { days, values, lines }: Series, arePrices: boolean): string[] {
  const report = (kind: string, test: (i: number) => boolean, say: (i: number) => string): string[] => {
    const found: number[] = [];
    for (let i = 1; i < days.length; i++) if (test(i)) found.push(i);
    const shown = found.slice(0, MOST_OF_A_KIND).map((i) => `${table.place(lines[i])}: ${say(i)}`);
    return found.length > shown.length ? [...shown, `${table.name} has ${found.length} such ${kind} in all`] : shown;
  };
  const longGap = days.length > 1 ? Math.max(LONGEST_CLOSURE, 1.75 * usualGap(days)) : 0;
  const future = Date.now() / DAY + 31;
  return [
    ...report(
      'gaps',
      (i) => days[i] - days[i - 1] > longGap,
      (i) => `a gap of ${days[i] - days[i - 1]} days, from ${isoOf(days[i - 1])} to ${isoOf(days[i])}`,
    ),
    ...report(
      'jumps',
      (i) => arePrices && looksLikeSplit(values[i] / values[i - 1], days[i] - days[i - 1]),
      (i) =>
        `the price jumps from ${values[i - 1]} to ${values[i]} on ${isoOf(days[i])}, which looks like a split or a slip; use adjusted prices`,
    ),
    ...report(
      'dates',
      (i) => days[i] > future && (i === 1 || days[i - 1] <= future),
      (i) => `${isoOf(days[i])} lies in the future`,
    ),
  ];
}
