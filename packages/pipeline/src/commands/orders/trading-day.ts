import { findAsset, type Problem } from '@longhedge/core';
import { ContractCalendar, type ReadSeries } from '@longhedge/data';
import type { MarketDay, TradingDay } from '@longhedge/engine';
import { refuse } from '../hedge/contract-dates.js';
import type { Quoted, Remarks } from './market-files.js';

/** A day's prices and those before it, on the run's grid. */
export interface Timeline extends Pick<TradingDay, 'date' | 'past' | 'today' | 'dateOf'> {
  readonly start: string;
}

/** Further than this from the run's spot, a price is taken to be in other points. */
const MOST_MOVE = 3;
/** How far a file's price of the run's own day may be from the spot without a warning, as a share of it. */
const MOST_GAP = 0.001;

/** The day that the run itself describes. */
export function ownDay({ market, schedule }: Problem, date: string): Timeline {
  const calendar = new ContractCalendar([date], schedule.stepsPerYear);
  const today = { prices: market.spots ?? [market.spot] };
  return { date, start: date, past: [today], today, dateOf: (step) => calendar.dateOf(date, step) };
}

/** The price on the day of the run's terms, which its spot stands for. Undefined when the file does not reach back. */
function firstPrice({ dates, values }: ReadSeries, start: string, stepsPerYear: number): number | undefined {
  const [row] = new ContractCalendar(
    dates.filter((date) => date <= start),
    stepsPerYear,
    start,
  ).rowsOf(start, 0).rows;
  return values[row];
}

/** The prices of the grid's `days`. Where the file has none near, they lie on a straight line of the logarithm. */
function pricesOn(
  { dates, values }: ReadSeries,
  days: readonly string[],
  first: number,
): { prices: number[]; isBridged: boolean } {
  const known = [
    { date: days[0], value: first },
    ...dates.flatMap((date, row) => (date > days[0] ? { date, value: values[row] } : [])),
  ];
  const [prices, daysFrom] = [
    [first],
    (from: string, to: string): number => (Date.parse(to) - Date.parse(from)) / 864e5,
  ];
  let [row, isBridged] = [0, false];
  for (const day of days.slice(1)) {
    while (known[row + 1]?.date <= day) row++;
    const [before, after] = [known[row], known[row + 1]];
    const age = daysFrom(before.date, day);
    const isNear = age <= 7 || daysFrom(before.date, after.date) <= 13;
    isBridged ||= !isNear;
    prices.push(
      before.value * (isNear ? 1 : (after.value / before.value) ** (age / daysFrom(before.date, after.date))),
    );
  }
  return { prices, isBridged };
}

/** Places the quoted day on the grid of a run whose terms held on `start`. */
export function timelineOf(problem: Problem, quoted: Quoted, start: string, remarks: Remarks): Timeline {
  const { market, schedule } = problem;
  const { on, prices: series, today } = quoted;
  const { file, dates } = series[0];
  if (on < start) refuse(file, `its day, ${on}, is before that of the run, ${start}, so it is stale`);
  const calendar = new ContractCalendar(
    dates.filter((date) => date <= on),
    schedule.stepsPerYear,
    on,
  );
  const dateOf = (step: number): string => calendar.dateOf(start, step);
  if (dateOf(schedule.steps) <= on) refuse(file, `the claim matured on ${dateOf(schedule.steps)}, before ${on}`);
  const days = [start];
  while (dateOf(days.length) <= on) days.push(dateOf(days.length));

  const byAsset = series.map((each, asset) => {
    const { spot } = findAsset(market, asset);
    const first = market.date ? undefined : firstPrice(each, start, schedule.stepsPerYear);
    const own = market.date && start < on ? each.values[each.dates.indexOf(start)] : undefined;
    if (own && Math.abs(own / spot - 1) > MOST_GAP) {
      remarks.warn(`${file} has "${each.column}" at ${own} on ${start}, where the run's spot, ${spot}, is taken`);
    }
    if (first === undefined && !market.date) {
      remarks.warn(`${file} has no price of ${start}, so the run's spot, ${spot}, is taken for it`);
    }
    if (
      first === undefined &&
      Math.abs(Math.log(today.prices[asset] / spot)) > Math.log(MOST_MOVE) &&
      days.length < 2
    ) {
      refuse(
        file,
        `"${each.column}" is at ${today.prices[asset]}, and the run's spot is ${spot}; they are in other points`,
      );
    }
    return pricesOn(each, days, first ?? spot);
  });
  if (byAsset.some(({ isBridged }) => isBridged)) {
    remarks.warn(
      `${file} lacks prices between ${start} and ${on}, so a straight line stands in for them. It sets a network's ` +
        'memory, the strikes of options, and any ratchet that no in-force file of today gives',
    );
  }
  const past = days.map((day, step): MarketDay => ({
    ...(step > 0 && quoted.before(day)),
    prices: byAsset.map(({ prices }) => prices[step]),
  }));
  const isSame = today.prices.every((price, asset) => price === past[past.length - 1].prices[asset]);
  const saysMore = today.curve !== undefined || today.volatilities?.some(Boolean);
  if (days.at(-1) !== on || !isSame || (on === start && saysMore)) return { date: on, start, past, today, dateOf };
  return { date: on, start, past: past.with(-1, today), today, dateOf };
}
