import { InputError } from '@longhedge/core';
import { isMissing, toNumber, type DecimalMark } from '../table/numbers.js';
import { quoted } from '../table/table.js';
import { parseAge } from './ages.js';
import type { RateRow } from './source.js';

export interface AgeRow {
  readonly place: string;
  readonly age: number;
  /** NaN where a cell is empty. */
  readonly values: readonly number[];
}

/** From this age on, a rate of 0 means that there are no data, so the table ends there. */
const NO_ZEROS_FROM = 80;
/** From this age on, so does an empty cell: raw data are patchy among centenarians. */
const GAPS_FROM = 100;
/** Certain death, on each scale. */
const CERTAIN = [1, 100, 1000, 100000];

/**
 * Drops the filler that pads a table to a fixed range of ages: empty cells, zeros, certain death before the first true
 * rate, and the zeros that end a row of select rates. A table of nothing but zeros is taken as meant.
 */
function withoutFiller(rows: readonly AgeRow[]): AgeRow[] {
  const rates = rows.map(({ values }) => values[0]);
  const highest = rates.reduce((most, rate) => (rate > most ? rate : most), 0);
  if (highest === 0) return rows.slice(rates.indexOf(0), rates.lastIndexOf(0) + 1);
  const isOrdinary = (rate: number): boolean => rate > 0 && !(rate === highest && CERTAIN.includes(rate));
  const ordinary = rates.findIndex(isOrdinary);
  const start = rates[ordinary] < highest / 5 ? ordinary : rates.findIndex((rate) => rate > 0);
  const lastOrdinary = rates.findLastIndex(isOrdinary);
  const end = rows.findIndex(({ age }, i) => {
    if (i <= start || rates[i] > 0 || age === rows[i - 1].age) return false;
    return i > lastOrdinary || age >= (rates[i] === 0 ? NO_ZEROS_FROM : GAPS_FROM);
  });
  return rows.slice(start, end < 0 ? undefined : end).map((row) => ({
    ...row,
    values: row.values.slice(0, Math.max(row.values.findLastIndex((value) => value > 0) + 1, 1)),
  }));
}

/** In order of age, one for each year. Ages at either end that have no rate, or only filler, lie outside the table. */
export function byAge(name: string, rows: readonly RateRow[], mark: DecimalMark): AgeRow[] {
  const sorted = rows
    .map(({ place, age: written, cells }) => {
      const age = parseAge(written);
      if (age === undefined) throw new InputError(`${place}: ${quoted(written)} is not an age in whole years`);
      const values = cells.map((cell) => {
        const value = toNumber(cell, mark);
        if (value >= 0 || isMissing(cell)) return value;
        throw new InputError(
          `${place}: ${quoted(cell)} is not a death rate: it is ${value < 0 ? 'negative' : `no number with a decimal ${mark}`}`,
        );
      });
      return { place, age, values };
    })
    .sort((a, b) => a.age - b.age);
  const kept = withoutFiller(sorted);
  if (kept.length === 0) throw new InputError(`${name} has no death rates`);
  const banded = kept.filter(({ age }, i) => age - kept[i - 1]?.age >= 5).length > kept.length / 2;
  if (banded) throw new InputError(`${name} has ages in bands of five years or more; give a rate for each single age`);
  kept.forEach(({ place, age, values }, i) => {
    const before = kept[i - 1];
    if (before?.age === age) {
      throw new InputError(
        `${place}: age ${age} comes twice, also at ${before.place}; delete one, or add a column that tells the tables apart`,
      );
    }
    if (before && age > before.age + 1)
      throw new InputError(`${place}: age ${age} follows ${before.age}, and age ${before.age + 1} is missing`);
    if (
      values.slice(0, Math.max(values.findLastIndex((value) => value >= 0) + 1, 1)).some(Number.isNaN) ||
      values.length === 0
    ) {
      throw new InputError(`${place}: a rate is missing at age ${age}`);
    }
  });
  return kept;
}

/** Warns of rates that are possible, but look like a slip or like filler. `rates` are the rows' probabilities. */
export function oddRates(rows: readonly AgeRow[], rates: Float64Array): string[] {
  const first = (isOdd: (i: number) => boolean, fault: (age: number) => string): string[] => {
    const row = rows.find((_, i) => isOdd(i));
    return row ? [`${row.place}: ${fault(row.age)}`] : [];
  };
  return [
    // A rate that was typed in another unit than its neighbours stands out from both.
    ...first(
      (i) => rates[i] > 8 * Math.max(rates[i - 1], rates[i + 1]) || 8 * rates[i] < Math.min(rates[i - 1], rates[i + 1]),
      (age) => `the rate at age ${age} is far from those of the ages beside it`,
    ),
    ...first(
      (i) => rows[i].age >= 30 && rates[i - 1] > 0 && rates[i] === 0 && rates[i + 1] === 0,
      (age) => `the rates from age ${age} are 0, so nobody dies at those ages`,
    ),
    ...first(
      (i) => rates[i - 1] < 0.3 && rates[i] === 1 && rates[i + 1] === 1,
      (age) => `the rates jump to 1 at age ${age}, so nobody lives longer; if those are filler, delete them`,
    ),
  ];
}
