import { InputError, type CurveHistory, type InputFile } from '@longhedge/core';
import { counted } from '../dates/days.js';
import { someOf } from '../table/table.js';
import { describeConventions } from './conventions.js';
import type { Curve, CurveHistoryOptions, CurveOptions } from './index.js';
import { curveSetting } from './keys.js';
import { type CurveFile, type QuotedDate, readQuotedDates } from './quoted-dates.js';
import { describeTenor } from './tenors.js';
import { type Point, zeroRatesAt, zeroRatesOf } from './zero-rates.js';

/** A curve is whole when none of the last few dates has more tenors. */
const RECENT_DATES = 5;
/** No currency's zero rates have left this range; a number outside it is in another unit, or no rate. */
const RATE_RANGE = [-0.2, 1.5] as const;
/** A forward rate this far from the one before it suggests a mistyped quote. */
const SPIKE = 0.1;

const isRate = ({ rate }: Point): boolean => rate > RATE_RANGE[0] && rate < RATE_RANGE[1];
const tenorsOf = (dates: readonly QuotedDate[]): number[] =>
  [...new Set(dates.flatMap(({ points }) => points.map(({ tenor }) => tenor)))].sort((a, b) => a - b);
const spanOf = (tenors: readonly number[]): string =>
  tenors.length === 1
    ? `one tenor of ${describeTenor(tenors[0])}`
    : `${tenors.length} tenors from ${describeTenor(tenors[0])} to ${describeTenor(tenors[tenors.length - 1])}`;

/** The dates that have a curve. A lone rate is none, unless the file has no more on any date. */
function curvesOf({ dates }: CurveFile): readonly QuotedDate[] {
  const several = dates.filter(({ points }) => points.length > 1);
  return several.length > 0 ? several : dates;
}

function latestWhole(dates: readonly QuotedDate[]): QuotedDate {
  return dates.slice(-RECENT_DATES).reduce((best, each) => (each.points.length >= best.points.length ? each : best));
}

function onDate(file: CurveFile, date: string, options: CurveOptions): QuotedDate {
  const curves = curvesOf(file);
  const found = curves.find((each) => each.date === date);
  if (found) return found;
  const refuse = (cause: string): InputError => new InputError(`${file.name} ${cause}`, { key: 'date' });
  if (curves[0].date === undefined) throw refuse(`has no dates; leave out ${curveSetting(options, 'date')}`);
  const near = [curves.findLast((each) => String(each.date) < date), curves.find((each) => String(each.date) > date)];
  const dates = near.flatMap((each) => each?.date ?? []);
  const has = file.dates.some((each) => each.date === date) ? 'only one rate, and so no curve,' : 'no curve';
  const places = near.flatMap((each) => (each ? file.table.place(each.line) : []));
  const nearest = `the nearest ${dates.length > 1 ? 'are' : 'is'} on ${dates.join(' and ')}`;
  throw refuse(`has ${has} on ${date}; ${nearest} (${places.join(' and ')})`);
}

function warningsOf({ name, dates }: CurveFile, { points }: QuotedDate, zeros: readonly Point[]): string[] {
  const warnings: string[] = [];
  const longest = points[points.length - 1].tenor;
  if (points.length === 1) warnings.push(`${name} has one tenor only, so the curve is flat`);
  const reach = tenorsOf(dates).at(-1) ?? longest;
  if (reach > longest) {
    warnings.push(
      `${name}: this curve ends at ${describeTenor(longest)}, though others in the file reach ${describeTenor(reach)}`,
    );
  }
  const forwards = zeros.map(({ tenor, rate }, i) => {
    const before = zeros[i - 1] ?? { tenor: 0, rate: 0 };
    return (rate * tenor - before.rate * before.tenor) / (tenor - before.tenor);
  });
  const spike = forwards.findIndex((forward, i) => Math.abs(forward - forwards[i - 1]) > SPIKE);
  if (spike >= 0) {
    const [from, to] = [forwards[spike - 1], forwards[spike]].map((rate) => `${(rate * 100).toFixed(1)}%`);
    warnings.push(
      `${name}: the forward rate jumps from ${from} to ${to} near ${describeTenor(zeros[spike].tenor)}; check the rates there`,
    );
  }
  return warnings;
}

function curveOf(file: CurveFile, chosen: QuotedDate, isLatest: boolean): Curve {
  const { table, name, conventions } = file;
  const { date, line, points } = chosen;
  const taken = describeConventions(conventions, points[0].tenor === 0);
  const zeros = zeroRatesOf(points, conventions);
  if (points[points.length - 1].tenor === 0)
    throw new InputError(`${table.place(line)}: the curve has no tenor above 0`);
  const faulty = zeros.find((point) => !isRate(point));
  if (faulty) {
    const what = Number.isFinite(faulty.rate)
      ? `a zero rate of ${(faulty.rate * 100).toFixed(0)}%`
      : 'no positive discount factor';
    throw new InputError(
      `${name}: the numbers${date ? ` of ${date}` : ''}, ${taken}, give ${what} at ${describeTenor(faulty.tenor)}; check them, their kind and their unit`,
    );
  }
  const quoted = new Set(points.map(({ tenor }) => tenor));
  const lacking = tenorsOf(file.dates).filter((tenor) => !quoted.has(tenor));
  const parts = [
    date && (isLatest && file.dates.length > 1 ? `the latest whole curve, of ${date}` : `the curve of ${date}`),
    spanOf([...quoted]) + (lacking.length > 0 ? ` (none at ${someOf(lacking.map(describeTenor), 4)})` : ''),
    taken,
  ];
  return {
    tenors: zeros.map(({ tenor }) => tenor),
    zeroRates: zeros.map(({ rate }) => rate),
    ...(date && { date }),
    summary: `${name}: ${parts.filter(Boolean).join(', ')}`,
    warnings: [...file.warnings, ...warningsOf(file, chosen, zeros)],
  };
}

export async function readCurve(input: InputFile, options: CurveOptions): Promise<Curve> {
  const file = await readQuotedDates(input, options);
  const { date } = options;
  return curveOf(
    file,
    date === undefined ? latestWhole(curvesOf(file)) : onDate(file, date, options),
    date === undefined,
  );
}

export async function readCurveHistory(
  input: InputFile,
  options: CurveHistoryOptions,
): Promise<CurveHistory & Pick<Curve, 'summary' | 'warnings'> & { latest: Curve }> {
  const file = await readQuotedDates(input, options);
  const { name, conventions } = file;
  const { from = '0', to = '9' } = options;
  const all = curvesOf(file);
  if (all[0].date === undefined) throw new InputError(`${name} has no dates, and so no history of curves`);
  const chosen = all.filter(({ date = '' }) => date >= from && date <= to);
  if (chosen.length === 0) {
    throw new InputError(
      `${name} runs from ${all[0].date} to ${all[all.length - 1].date}, and has no curve within the dates asked for`,
      { key: options.from ? 'from' : 'to' },
    );
  }
  const latest = curveOf({ ...file, dates: chosen }, latestWhole(chosen), true);
  const tenors = tenorsOf(chosen).filter((tenor) => tenor > 0);
  if (tenors.length * chosen.length > 20e6)
    throw new InputError(`${name} has other tenors on each date; a history needs the same ones`);
  const places = new Map(tenors.map((tenor, i) => [tenor, i]));
  const [dates, faulty, zeroRates]: [string[], string[], Float64Array[]] = [[], [], []];
  for (const { date = '', points } of chosen) {
    const zeros = zeroRatesOf(points, conventions);
    if (!zeros.every(isRate)) {
      faulty.push(date);
      continue;
    }
    const quoted = points.map(({ tenor }) => tenor).filter((tenor) => tenor > 0);
    const row = new Float64Array(tenors.length).fill(NaN);
    zeroRatesAt(zeros, quoted).forEach((rate, i) => (row[places.get(quoted[i]) ?? -1] = rate));
    dates.push(date);
    zeroRates.push(row);
  }
  const taken = describeConventions(conventions, chosen[0].points[0].tenor === 0);
  const left = `${name}: left out ${counted(faulty.length, 'date')} whose numbers give no curve: ${someOf(faulty, 3)}`;
  return {
    dates,
    tenors,
    zeroRates,
    latest,
    summary: `${name}: ${counted(dates.length, 'curve')} from ${dates[0]} to ${dates.at(-1)}, ${spanOf(tenors)}, ${taken}`,
    warnings: [...latest.warnings, ...(faulty.length > 0 ? [left] : [])],
  };
}
