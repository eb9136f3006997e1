import type { InputFile } from '@longhedge/core';
import { readTable } from '../table/read-table.js';
import { likelyColumns } from './choose-column.js';
import type { PriceOptions, PriceSeries } from './index.js';
import { findLayout } from './layout.js';
import { readDates } from './read-dates.js';
import { oneSecurity, securitiesOf } from './symbols.js';

export async function listPriceSeries(file: InputFile, options: PriceOptions): Promise<PriceSeries[]> {
  const whole = findLayout(await readTable(file, options), options);
  const securities = options.symbol === undefined ? securitiesOf(whole) : undefined;
  if (securities) return securities.symbols.map(String).map((symbol) => ({ name: symbol, options: { symbol } }));
  if (options.column !== undefined) return [{ options: {} }];
  const layout = oneSecurity(whole, options);
  const { days } = readDates(layout, options);
  const columns = likelyColumns(layout, days[0] > days[days.length - 1], options);
  if (columns.length < 2) return [{ options: {} }];
  // Under a header of several rows, the ticker is the label that the columns do not share.
  return columns.map(({ index, name, labels }) => ({
    name: labels.find((label) => !columns.every((other) => other.labels.includes(label))) ?? name,
    options: { column: index + 1 },
  }));
}
