import { InputError } from '@longhedge/core';
import { decimalMarkOf, hasPercent, isMissing, showsPercent, toNumber } from '../table/numbers.js';
import { quoted, setting } from '../table/table.js';
import { cellOf, type Field, type Layout, type Located } from './fields.js';
import type { OptionFileOptions } from './index.js';

export interface Values {
  /** One for each entry, NaN where it has none. A percentage is given as its fraction. */
  readonly values: Float64Array;
  /** Whether the cells are written or shown as percentages. */
  readonly percent: boolean;
  readonly label: string;
}

export function refuse({ table }: Layout, located: Located, cause: string, key?: string): never {
  const cell = quoted(cellOf(located) ?? '');
  throw new InputError(`${table.place(located.row.line)}: ${cell} in column ${located.column + 1} ${cause}`, { key });
}

/** The middle one of the values that are not NaN, or NaN. */
export function median(values: ArrayLike<number>): number {
  const known = Float64Array.from(values).filter((value) => !Number.isNaN(value));
  return known.sort()[known.length >> 1] ?? NaN;
}

/** The numbers of a field. Cells that `isOther` accepts give NaN; other text is an error with its line. */
export function numbersOf(layout: Layout, field: Field, options: OptionFileOptions, isOther = isMissing): Values {
  const cells = layout.entries.map((entry) => (isOther(cellOf(entry[field])) ? undefined : entry[field]));
  const columns = new Set(cells.flatMap((located) => located?.column ?? []));
  const mark = decimalMarkOf(layout.table, layout.rows, [...columns], options);
  const isPercent = (located: Located): boolean =>
    hasPercent(cellOf(located)) || showsPercent(located.row, located.column);
  const percent = cells.some((located) => located && isPercent(located));
  const values = Float64Array.from(cells, (located) => {
    if (!located) return NaN;
    const value = toNumber(cellOf(located), mark);
    if (Number.isNaN(value)) refuse(layout, located, `is not a number with a decimal ${mark}`);
    if (percent && value !== 0 && !isPercent(located)) {
      refuse(
        layout,
        located,
        'is a plain number among percentages, so its unit is unclear; write it as a percentage too',
      );
    }
    return hasPercent(cellOf(located)) ? value / 100 : value;
  });
  return { values, percent, label: cells.find(Boolean)?.label ?? '' };
}

const saysPercent = (label: string): boolean => /%|percent|pct|points/i.test(label);

/** Between these, the middle volatility could be a decimal or in points. */
const DOUBTFUL_VOLATILITY = [2, 4] as const;

/** Implied volatilities as decimals, and the unit that they were written in. */
export function volatilitiesOf(layout: Layout, options: OptionFileOptions): { values: Float64Array; unit: string } {
  const { values, percent, label } = numbersOf(layout, 'volatility', options);
  if (percent) return { values, unit: 'percentages' };
  const middle = median(values.filter((value) => value > 0));
  const [low, high] = DOUBTFUL_VOLATILITY;
  if (!options.volatilityUnit && !saysPercent(label) && middle > low && middle < high) {
    const choices = `${setting(options, 'volatilityUnit', 'points')} if that is ${middle}%, or ${setting(options, 'volatilityUnit', 'decimal')}`;
    throw new InputError(
      `${layout.table.name}: the middle volatility is ${middle}, whose unit is unclear; give ${choices}`,
      {
        key: 'volatilityUnit',
      },
    );
  }
  const inPoints = options.volatilityUnit ? options.volatilityUnit === 'points' : middle > low;
  return inPoints ? { values: values.map((value) => value / 100), unit: 'points' } : { values, unit: 'decimals' };
}

/** Between these, the largest rate or yield could be a decimal or a percentage. */
const DOUBTFUL_RATE = [0.15, 0.6] as const;

/** Rates or yields as decimals. The option of the same name takes the place of the file's. */
export function ratesOf(layout: Layout, field: 'rate' | 'dividendYield', options: OptionFileOptions): Float64Array {
  const given = options[field];
  if (given !== undefined) return new Float64Array(layout.entries.length).fill(given);
  const { values, percent, label } = numbersOf(layout, field, options);
  const largest = values.reduce((most, value) => (Math.abs(value) > most ? Math.abs(value) : most), 0);
  const [low, high] = DOUBTFUL_RATE;
  if (percent || (largest <= low && !saysPercent(label))) return values;
  if (largest >= high || saysPercent(label)) return values.map((value) => value / 100);
  throw new InputError(
    `${layout.table.name}: ${quoted(label)} reaches ${largest}, which could be a decimal or a percentage; add (%) to that label if it is a percentage, or give ${setting(options, field)} as a decimal`,
    { key: field },
  );
}
