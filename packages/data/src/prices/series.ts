import { InputError } from '@longhedge/core';
import { isNumeric } from '../table/numbers.js';
import { quoted, setting, type Spelling } from '../table/table.js';
import { counted, isoOf } from '../dates/days.js';
import type { Layout } from './layout.js';
import type { Dates } from './read-dates.js';

/** One value a day, oldest first, each with the line that it came from. */
export interface Series {
  readonly days: Float64Array;
  readonly values: Float64Array;
  readonly lines: Float64Array;
}

function conflict(
  { table, rows }: Layout,
  day: number,
  values: Float64Array,
  pair: number[],
  options: Spelling,
): InputError {
  const [first, second] = pair.sort((a, b) => a - b);
  const [one, two] = [rows[first].cells, rows[second].cells];
  const label = two.findIndex(
    (cell, at) => typeof cell === 'string' && /^\p{L}/u.test(cell) && !isNumeric(cell) && cell !== one[at],
  );
  const advice =
    label < 0
      ? 'remove the wrong one'
      : `if ${quoted(one[label] ?? '')} and ${quoted(two[label])} are different securities, choose one with ${setting(options, 'symbol')}`;
  return new InputError(
    `${table.place(rows[second].line)}: ${isoOf(day)} has the value ${values[second]} here and ${values[first]} on line ${rows[first].line}; ${advice}`,
  );
}

/** Sorts the rows that have a value, and keeps the last of each day. `remarks` say what that took. */
export function toSeries(
  layout: Layout,
  { days, times }: Dates,
  values: Float64Array,
  options: Spelling,
): Series & { remarks: string[]; intraday: boolean; shuffled?: number } {
  const order: number[] = [];
  values.forEach((value, row) => Number.isNaN(value) || order.push(row));
  const compare = (a: number, b: number): number => days[a] - days[b] || times[a] - times[b];
  const direction = Math.sign(days[order[order.length - 1]] - days[order[0]]);
  const shuffled = order.find((row, i) => i > 0 && (days[row] - days[order[i - 1]]) * direction < 0);
  order.sort(compare);

  const kept: number[] = [];
  let [repeats, intraday] = [0, false];
  for (let i = order.length - 1; i >= 0; i--) {
    const [row, last] = [order[i], kept.at(-1)];
    if (last === undefined || days[row] !== days[last]) kept.push(row);
    else if (times[row] !== times[last]) intraday = true;
    else if (values[row] === values[last]) repeats++;
    else throw conflict(layout, days[row], values, [row, last], options);
  }
  kept.reverse();
  return {
    days: Float64Array.from(kept, (row) => days[row]),
    values: Float64Array.from(kept, (row) => values[row]),
    lines: Float64Array.from(kept, (row) => layout.rows[row].line),
    remarks: [
      ...(intraday ? ['the last price of each day'] : []),
      ...(repeats ? [`${counted(repeats, 'repeated row')} merged`] : []),
    ],
    intraday,
    shuffled: shuffled === undefined ? undefined : layout.rows[shuffled].line,
  };
}
