import { InputError, type InputFile } from '@longhedge/core';
import { quoted, setting } from '../table/table.js';
import type { ReadSeries, VolatilityOptions } from './index.js';
import { readColumn, seriesOf } from './read-column.js';

/** No index's implied volatility has left this range. Its ends are 100 times apart, so one value tells the unit. */
const RANGE = [0.025, 2.5] as const;

export async function readVolatilities(file: InputFile, options: VolatilityOptions): Promise<ReadSeries> {
  const raw = await readColumn(file, options, () => undefined);
  const unit = raw.percent ? 'percent' : (options.unit ?? (raw.values[0] > RANGE[1] ? 'percent' : 'decimal'));
  const values = raw.values.map((value) => (unit === 'percent' ? value / 100 : value));
  const least = options.unit ? RANGE[0] / 2.5 : RANGE[0];
  const faulty = values.findIndex((value) => !(value >= least && value <= RANGE[1]));
  if (faulty >= 0) {
    throw new InputError(
      `${raw.place(faulty)}: ${raw.values[faulty]} in ${quoted(raw.column)}, read as a ${unit}, is no implied ` +
        `volatility from ${100 * least}% to ${100 * RANGE[1]}%; correct it, or check ${setting(options, 'column')} ` +
        `and ${setting(options, 'unit')}`,
    );
  }
  return seriesOf(raw, values, 'day', `30-day volatilities ${unit === 'percent' ? 'in percent' : 'as decimals'}`);
}
