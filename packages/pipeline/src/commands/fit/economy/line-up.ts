import { InputError, type DateRange } from '@longhedge/core';
import type { Frequency } from '../../../fit/fit-file.js';

const DAY = 86_400_000;

/** A quantity whose changes are to be compared with others': the logarithm of a price, or a rate. */
export interface Level {
  readonly name: string;
  /** As `YYYY-MM-DD`, rising. */
  readonly dates: readonly string[];
  readonly values: ArrayLike<number>;
  /** Whether a value that repeats the one before means that the market was closed. */
  readonly isPrice: boolean;
}

/** The changes of several levels over the same periods. */
export interface LinedUp extends DateRange {
  readonly frequency: Frequency;
  /** `changes[level][period]`. */
  readonly changes: readonly (readonly number[])[];
  readonly warnings: readonly string[];
}

interface Spacing {
  /** The usual days between the rows of a history that has one for each period, from least to most. */
  readonly ownGap: readonly [number, number];
  /** How far apart, in periods, two points may be. A daily change may span a long weekend. */
  readonly longestStep: number;
  /** Fewer changes than this make the next finer spacing the better choice. */
  readonly enough: number;
  periodOf(day: number): number;
}

const SPACINGS: Readonly<Record<Frequency, Spacing>> = {
  monthly: {
    ownGap: [26, 35],
    longestStep: 1,
    enough: 36,
    periodOf: (day) => new Date(day * DAY).getUTCFullYear() * 12 + new Date(day * DAY).getUTCMonth(),
  },
  weekly: { ownGap: [6, 8], longestStep: 1, enough: 26, periodOf: (day) => Math.floor((day + 3) / 7) },
  daily: { ownGap: [Infinity, 4], longestStep: 5, enough: 0, periodOf: (day) => day },
};
const LEAST_CHANGES = 12;

const median = (values: readonly number[]): number => Float64Array.from(values).sort()[values.length >> 1];
const dateOf = (day: number): string => new Date(day * DAY).toISOString().slice(0, 10);

interface Observed {
  readonly name: string;
  /** The value of each day on which the market was open. */
  readonly byDay: ReadonlyMap<number, number>;
  readonly usualGap: number;
}

function observe({ name, dates, values, isPrice }: Level): Observed {
  const days = dates.map((date) => Date.parse(date) / DAY);
  const usualGap = median(days.slice(1).map((day, row) => day - days[row]));
  const isClosed = (row: number): boolean => isPrice && usualGap <= 4 && values[row] === values[row - 1];
  const open = [...days.keys()].filter((row) => !Number.isNaN(values[row]) && !isClosed(row));
  return { name, usualGap, byDay: new Map(open.map((row) => [days[row], values[row]])) };
}

/**
 * Each period ends on the last day on which all the markets were open. A history with one row for each period is matched
 * by the period instead, whatever day it writes.
 */
function lineUpAt(levels: readonly Observed[], frequency: Frequency): LinedUp | undefined {
  const { ownGap, longestStep, periodOf } = SPACINGS[frequency];
  if (levels.some(({ usualGap }) => usualGap > ownGap[1])) return undefined;
  const fine = levels.filter(({ usualGap }) => usualGap < ownGap[0]);
  const shared = [...(fine[0]?.byDay.keys() ?? [])].filter((day) => fine.every(({ byDay }) => byDay.has(day)));
  const ends = levels.map(
    (level) => new Map((fine.includes(level) ? shared : [...level.byDay.keys()]).map((day) => [periodOf(day), day])),
  );
  const periods = [...ends[0].keys()].filter((period) => ends.every((days) => days.has(period)));
  const steps = [...periods.keys()].filter((i) => periods[i] - periods[i - 1] <= longestStep);
  if (steps.length < LEAST_CHANGES) return undefined;

  const days = ends.map((byPeriod) => periods.map((period) => byPeriod.get(period) ?? NaN));
  const changes = levels.map(({ byDay }, k) => {
    const values = days[k].map((day) => byDay.get(day) ?? NaN);
    return steps.map((i) => values[i] - values[i - 1]);
  });
  const offsets = days.map((own) => median(own.map((day, i) => Math.abs(day - days[0][i]))));
  const apart = offsets.findIndex((offset) => offset > ownGap[0] / 6);
  const warnings =
    apart < 0
      ? []
      : [
          `the dates of ${levels[0].name} and ${levels[apart].name} are about ${offsets[apart]} days apart in each period; unless both hold the values of its end, their correlation is too near 0`,
        ];
  const [from, to] = [days[0][steps[0] - 1], days[0][steps[steps.length - 1]]].map(dateOf);
  return { frequency, changes, warnings, from, to };
}

/**
 * Lines the levels up by date. Markets close at different hours, so that one day's news reaches some a day late. The
 * spacing is therefore the widest that gives enough changes, unless one is asked for.
 */
export function lineUp(levels: readonly Level[], asked?: Frequency): LinedUp {
  const observed = levels.map(observe);
  const frequencies = asked ? [asked] : (Object.keys(SPACINGS) as Frequency[]);
  const possible = frequencies.flatMap((frequency) => lineUpAt(observed, frequency) ?? []);
  const chosen =
    possible.find(({ frequency, changes }) => changes[0].length >= SPACINGS[frequency].enough) ?? possible.at(-1);
  if (!chosen) {
    const spans = levels.map(
      ({ name, dates }, k) =>
        `${name} runs from ${dates[0]} to ${dates.at(-1)} with ${observed[k].usualGap} day${observed[k].usualGap === 1 ? '' : 's'} between rows`,
    );
    throw new InputError(
      `correlations need at least ${LEAST_CHANGES} ${asked ? `${asked} ` : ''}changes on dates that all the histories share; ${spans.join(', ')}. Give histories that overlap, or fit each alone and write the correlations yourself`,
    );
  }
  if (chosen.frequency === 'monthly') return chosen;
  const why = asked ? '' : 'the histories share less than three years, so ';
  const warning = `${why}the correlations are of ${chosen.frequency} changes; between markets that close at different hours these are ${chosen.frequency === 'daily' ? 'far' : 'somewhat'} too near 0`;
  return { ...chosen, warnings: [...chosen.warnings, warning] };
}
