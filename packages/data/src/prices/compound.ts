import { InputError } from '@longhedge/core';
import { setting, type Table } from '../table/table.js';
import { median } from './bars.js';
import { lastDayOf, monthOf, tradesEveryDay, usualGap, weekdayOf } from '../dates/days.js';
import type { PriceOptions } from './index.js';
import type { Series } from './series.js';

/** No market gains or loses this much in its typical period. */
const LARGEST_TYPICAL_RETURN = 0.3;

/** The day one period before the first. */
function dayBefore(days: Float64Array): number {
  const [first, gap] = [days[0], usualGap(days)];
  if (gap <= 4) return first - (weekdayOf(first) === 0 && !tradesEveryDay(days) ? 3 : 1);
  if (gap < 26) return first - gap;
  const month = monthOf(first);
  const earlier = month - Math.round(gap / 30.4);
  const isMonthEnd = lastDayOf(month) - first < 4;
  return isMonthEnd ? lastDayOf(earlier) : lastDayOf(earlier - 1) + first - lastDayOf(month - 1);
}

/** What 1 grows to, from one period before the first return. */
export function compound(table: Table, { days, values, lines }: Series, options: PriceOptions): Series {
  const refuse = (message: string): InputError => new InputError(message, { key: 'returns' });
  if (days.length < 2) throw refuse(`${table.name} has one return, which does not show how long a period is`);
  const scale = options.returns === 'percent' ? 100 : 1;
  const typical = median(values.map(Math.abs));
  const hint = scale === 1 ? `; if the column is in percent, give ${setting(options, 'returns', 'percent')}` : '';
  if (typical / scale > LARGEST_TYPICAL_RETURN * (usualGap(days) > 300 ? 2 : 1)) {
    throw refuse(
      `${table.name}: a typical value is ${Number(typical.toPrecision(6))}, too large for ${setting(options, 'returns', options.returns)}${hint}; if it holds prices, leave the option out`,
    );
  }
  const levels = new Float64Array(values.length + 1).fill(1);
  values.forEach((value, i) => {
    levels[i + 1] = levels[i] * (options.returns === 'log' ? Math.exp(value) : 1 + value / scale);
    if (levels[i + 1] > 0 && levels[i + 1] < Infinity) return;
    throw refuse(
      `${table.place(lines[i])}: the return ${value} leaves ${levels[i + 1] > 0 ? 'more than a number can hold' : 'nothing'}${hint}`,
    );
  });
  const after = (first: number, rest: Float64Array): Float64Array =>
    levels.map((_, i) => (i === 0 ? first : rest[i - 1]));
  return { days: after(dayBefore(days), days), values: levels, lines: after(lines[0], lines) };
}
