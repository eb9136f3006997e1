import { InputError } from '@longhedge/core';
import { decimalMarkOf, isNumeric, toNumber } from '../table/numbers.js';
import { quoted, setting, someOf } from '../table/table.js';
import { findClose, median, movesOf } from './bars.js';
import { findDerived, looksLikePrices } from './derived.js';
import { sameName } from './find-dates.js';
import type { PriceOptions } from './index.js';
import type { Column, Layout } from './layout.js';
import { PRICE_ROLES } from './words.js';

/** More unnamed columns than this are not one security's bars. */
const MOST_BAR_COLUMNS = 12;
const SAMPLE_ROWS = 20_000;
/** Each pair of columns is compared in the search for derived ones, so that search is kept small. */
const MOST_COMPARED_COLUMNS = 24;
const COMPARED_ROWS = 500;

const refuse = (message: string, key = 'column'): InputError => new InputError(message, { key });

/** Each column as the user can name it. */
function listOf(columns: readonly Column[]): string {
  const isUnique = (heading: string): boolean => columns.filter((other) => other.heading === heading).length === 1;
  return someOf(
    columns.map(({ index, name, heading, labels }, i) => {
      if (labels.length === 0 || i > 12) return name;
      if (heading === name && isUnique(name)) return quoted(name);
      return `${quoted(isUnique(heading) ? heading : labels.join(' '))} (column ${index + 1})`;
    }),
  );
}

export const returnsAdvice = (options: PriceOptions): string =>
  `say so with ${setting(options, 'returns', 'percent')} (5 is 5%), ${setting(options, 'returns', 'decimal')} (0.05) or ${setting(options, 'returns', 'log')}`;

/** The columns that have the best role that any has. */
function preferred(columns: readonly Column[], options: PriceOptions): Column[] {
  const roles = options.returns ? ['return'] : PRICE_ROLES;
  const best = roles.find((role) => columns.some((column) => column.role === role));
  return best ? columns.filter(({ role }) => role === best) : [];
}

function findNamed({ table, columns, dates }: Layout, wanted: string, options: PriceOptions): Column | undefined {
  const spellings = ({ heading, labels }: Column): string[] => [
    heading,
    ...labels,
    labels.join(' '),
    labels.toReversed().join(' '),
  ];
  const exact = columns.filter(({ name }) => name === wanted);
  const named =
    exact.length > 0
      ? exact
      : columns.filter((column) => spellings(column).some((label) => label && sameName(label, wanted)));
  const narrowed = named.length > 1 ? preferred(named, options) : named;
  if (narrowed.length === 1) return narrowed[0];
  if (named.length > 1) {
    throw refuse(`${table.name} has several columns ${quoted(wanted)}; give the number of one: ${listOf(named)}`);
  }
  if (Number(wanted) === dates.column + 1) throw refuse(`${table.name}: column ${dates.column + 1} holds the dates`);
  return columns.find(({ index }) => String(index + 1) === wanted.trim());
}

function namedColumns(layout: Layout, wanted: string, options: PriceOptions): Column[] {
  const whole = findNamed(layout, wanted, options);
  if (whole) return [whole];
  const terms = wanted.split('+').map((term) => {
    const column = findNamed(layout, term.trim(), options);
    if (column) return column;
    throw refuse(
      `${layout.table.name} has no column ${quoted(term.trim())}; beside the dates it has ${listOf(layout.columns)}`,
    );
  });
  if (!options.returns)
    throw refuse(`only returns can be added up; if these columns hold returns, ${returnsAdvice(options)}`, 'returns');
  return terms;
}

/** A column's first numbers, oldest first. Which mark is meant matters little to what kind of column it is. */
function sampleOf({ table, rows }: Layout, column: Column, newestFirst: boolean, options: PriceOptions): Float64Array {
  const sample = rows.slice(0, SAMPLE_ROWS);
  let mark = options.decimal ?? 'point';
  try {
    mark = decimalMarkOf(table, sample, [column.index], options);
  } catch (error) {
    if (!InputError.is(error)) throw error;
  }
  const values = Float64Array.from(sample, ({ cells }) => toNumber(cells[column.index], mark));
  return newestFirst ? values.reverse() : values;
}

const isWhole = (values: Float64Array): boolean =>
  values.every((value) => Number.isNaN(value) || Number.isInteger(value));
const isCounter = (values: Float64Array): boolean =>
  values.length > 1 &&
  values.some((value) => value === 0 || value === 1) &&
  [1, -1].some((step) => values.every((value, i) => value === values[0] + step * i));
const isVolume = (values: Float64Array): boolean =>
  values.length > 4 && isWhole(values) && median(values) > 1e4 && median(movesOf(values)) > 0.08;

/** Chooses by the values, among columns whose headers tell nothing. */
function chooseUnnamed(layout: Layout, columns: Column[], newestFirst: boolean, options: PriceOptions): Column[] {
  const series = columns.slice(0, MOST_BAR_COLUMNS).map((column) => sampleOf(layout, column, newestFirst, options));
  const signed = series.filter((values) => values.some((value) => value < 0));
  if (!options.returns && signed.length > series.length / 2) {
    const levels = columns.filter((_, i) => i < series.length && looksLikePrices(series[i]));
    const otherwise =
      levels.length > 0 ? `; for prices, give only ${setting(options, 'column')}, with one of ${listOf(levels)}` : '';
    throw refuse(
      `${layout.table.name} seems to hold returns, not prices: ${returnsAdvice(options)}, and choose with ${setting(options, 'column')} among ${listOf(columns)}, or add some up, as in "A + B"${otherwise}`,
      'returns',
    );
  }
  if (columns.length > MOST_BAR_COLUMNS) return columns;
  const close = options.returns ? undefined : findClose(series);
  if (close !== undefined) return [columns[close]];
  const hasFractions = !series.every(isWhole);
  const left = columns.filter((_, i) => !isCounter(series[i]) && !(hasFractions && isVolume(series[i])));
  return left.length > 0 ? left : columns;
}

/** Leaves out the returns and changes that a sheet has worked out from its prices. */
function withoutDerived(layout: Layout, columns: Column[], newestFirst: boolean, options: PriceOptions): Column[] {
  if (options.returns || columns.length < 2 || columns.length > MOST_COMPARED_COLUMNS) return columns;
  const start = { ...layout, rows: layout.rows.slice(0, COMPARED_ROWS) };
  const derived = findDerived(columns.map((column) => sampleOf(start, column, newestFirst, options)));
  return columns.filter((_, i) => !derived[i]);
}

const numericColumns = ({ columns, rows }: Layout): Column[] =>
  columns.filter(({ index }) => rows.some(({ cells }) => isNumeric(cells[index])));

/** The columns that have an equal claim to hold prices. */
export function likelyColumns(layout: Layout, newestFirst: boolean, options: PriceOptions): Column[] {
  const numeric = numericColumns(layout);
  let chosen = withoutDerived(layout, preferred(numeric, options), newestFirst, options);
  if (chosen.length === 0) chosen = preferred(layout.columns, options);
  if (chosen.length === 0) {
    const possible = numeric.filter(({ role }) => role === undefined || role === 'range');
    const bars = withoutDerived(layout, possible, newestFirst, options);
    const open = bars.filter(({ role }) => role === undefined);
    chosen = open.length > 1 ? chooseUnnamed(layout, bars, newestFirst, options) : open;
    // A low without a high, or an open alone, may as well be a ticker.
    if (open.length === 1 && bars.length === 2) chosen = bars;
    if (chosen.length === 0 && numeric.length === 1 && numeric[0].role !== 'other') chosen = numeric;
  }
  return chosen;
}

/** The column of prices, or the columns of returns that add up. */
export function chooseColumns(layout: Layout, newestFirst: boolean, options: PriceOptions): Column[] {
  if (options.column !== undefined) return namedColumns(layout, String(options.column), options);
  const chosen = likelyColumns(layout, newestFirst, options);
  if (chosen.length === 1) return chosen;
  const { table } = layout;
  const numeric = numericColumns(layout);
  if (!options.returns && numeric.length > 0 && numeric.every(({ role }) => role === 'return')) {
    throw refuse(`${table.name} seems to hold returns, not prices: ${returnsAdvice(options)}`, 'returns');
  }
  const what = options.returns ? 'returns' : 'prices';
  const fault =
    chosen.length > 1 ? `several columns could hold the ${what}` : `no column is clearly that of the ${what}`;
  // A header that is not understood may well be that of the prices.
  const unknown = numeric.filter((column) => column.role === undefined && !chosen.includes(column));
  const others = chosen.length > 1 && chosen[0].role && unknown.length > 0 ? `, or ${listOf(unknown)}` : '';
  throw refuse(
    `${table.name}: ${fault}; choose with ${setting(options, 'column')} among ${listOf(chosen.length > 1 ? chosen : numeric)}${others}`,
  );
}
