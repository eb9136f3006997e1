import { InputError, type DatedSeries, type InputFile } from '@longhedge/core';
import type { Column } from '../prices/layout.js';
import { quoted, setting } from '../table/table.js';
import type { DividendOptions, ReadSeries } from './index.js';
import { STALE_DAYS, valueOn } from './line-up.js';
import { readColumn, seriesOf, type RawColumn } from './read-column.js';

const MOST_YIELD = 0.2;
/** An index's dividends below this are a sign of the wrong unit. */
const LEAST_USUAL_YIELD = 0.002;
const UNITS = { percent: 'yields in percent', decimal: 'yields as decimals', points: 'points over the price' };

/** The column named for dividends, unless they are adjusted for inflation, or else the only one. */
function chooser(file: InputFile, options: DividendOptions): (columns: readonly Column[]) => Column {
  return (columns) => {
    const named = columns.filter(({ name }) => /div|yield/i.test(name) && !/\breal\b/i.test(name));
    if (named.length === 1 || columns.length === 1) return named[0] ?? columns[0];
    const cause = `${file.name}: no column is clearly that of the dividends`;
    throw new InputError(`${cause}; choose with ${setting(options, 'column')}`, { key: 'column' });
  };
}

/** The rows before the zeros at the end, which research files write for dividends that are not known yet. */
function knownRows(raw: RawColumn): number {
  const rows = raw.values.findLastIndex((value) => value !== 0) + 1 || raw.values.length;
  const zeros = raw.values.subarray(0, rows).filter((value) => value === 0).length;
  if (zeros === rows || zeros <= rows / 2) return rows;
  throw new InputError(
    `${raw.file}: most of ${quoted(raw.column)} is 0, so it seems to hold single payments; give on each date the ` +
      'dividends of a whole year',
  );
}

export async function readDividends(
  file: InputFile,
  prices: Pick<DatedSeries, 'dates' | 'values'>,
  options: DividendOptions,
): Promise<ReadSeries> {
  const raw = await readColumn(file, options, chooser(file, options));
  const name = quoted(raw.column);
  const unit = raw.percent ? 'percent' : options.unit;
  if (!unit) {
    const choices = `${setting(options, 'unit', 'points')}, or percent or decimal for a yield`;
    throw new InputError(`${raw.file} does not say what the numbers in ${name} are; give ${choices}`, { key: 'unit' });
  }
  const rows = knownRows(raw);
  // The first price needs the last dividend before it.
  const beforePrices = raw.dates.findLastIndex((date, row) => row < rows && date < prices.dates[0]);
  const values = raw.values.map((value, row) => {
    if (row >= rows) return NaN;
    if (unit !== 'points') return unit === 'percent' ? value / 100 : value;
    if (row === beforePrices) return value / prices.values[0];
    return value / (valueOn(prices, raw.dates[row], STALE_DAYS.curves)?.value ?? NaN);
  });
  const faulty = values.findIndex((value) => value < 0 || value > MOST_YIELD);
  if (faulty >= 0) {
    throw new InputError(
      `${raw.place(faulty)}: ${raw.values[faulty]} in ${name} is a yield of ${(100 * values[faulty]).toPrecision(3)}%, ` +
        `outside 0 to ${100 * MOST_YIELD}%; correct it, or check ${setting(options, 'unit')}`,
    );
  }
  if (values.every(Number.isNaN)) throw new InputError(`${raw.file} has no dividend on a date that has a price`);
  const series = seriesOf(raw, values, 'date', `yearly dividends, as ${UNITS[unit]}`);
  const warnings = [...series.warnings];
  if (raw.dates[rows] <= prices.dates[prices.dates.length - 1])
    warnings.push(`${raw.place(rows)}: the zeros from here on are taken for missing dividends`);
  if (series.values.some(Boolean) && series.values.every((value) => value < LEAST_USUAL_YIELD)) {
    warnings.push(`${raw.file}: every yield is below ${100 * LEAST_USUAL_YIELD}%; check ${setting(options, 'unit')}`);
  }
  return { ...series, warnings };
}
