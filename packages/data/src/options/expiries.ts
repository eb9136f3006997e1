import { InputError } from '@longhedge/core';
import { isoOf } from '../dates/days.js';
import { isMissing } from '../table/numbers.js';
import { quoted, setting, type Cell } from '../table/table.js';
import { daysOf, isDate } from './dates.js';
import { cellOf, contractOf, wordsOf, type Field, type Layout } from './fields.js';
import type { OptionFileOptions } from './index.js';
import { median, numbersOf } from './values.js';

const PER_YEAR = { days: 365, weeks: 365 / 7, months: 12, years: 1 };
type Unit = keyof typeof PER_YEAR;

const UNIT_WORDS: readonly [Unit, RegExp][] = [
  ['days', /^(?:d|days?|dte|tage?)$/],
  ['weeks', /^(?:w|wks?|weeks?)$/],
  ['months', /^(?:m|mos?|mths?|months?|monate?)$/],
  ['years', /^(?:y|yrs?|years?|j|jahre?)$/],
];
const unitNamed = (word: string): Unit | undefined => UNIT_WORDS.find(([, pattern]) => pattern.test(word))?.[0];

interface Tenor {
  readonly count: number;
  readonly unit: Unit;
}

/** A time with its unit, such as `3M` or `1.5 years`. */
export function tenorOf(cell: Cell | undefined): Tenor | undefined {
  const [, count, word] =
    /^(\d{1,5}(?:[.,]\d+)?)[\s-]?([a-z]{1,6})$/.exec(typeof cell === 'string' ? cell.toLowerCase() : '') ?? [];
  const unit = word === undefined ? undefined : unitNamed(word);
  return unit && { count: Number(count.replace(',', '.')), unit };
}

/** Whole numbers up to this could be days, months or years. */
const LONGEST_MONTHS = 360;
const LONGEST_YEARS = 30;

function guessUnit(counts: Float64Array, expiries?: Float64Array): Unit | undefined {
  const known = counts.filter((count) => !Number.isNaN(count));
  const starts = new Set(expiries?.map((day, i) => day - Math.round(counts[i])));
  if (starts.size === 1 && new Set(expiries).size > 1) return 'days';
  if (known.some((count) => count > LONGEST_MONTHS)) return 'days';
  // Fractions of a month occur too, but then 12 follows them.
  const hasFractions = known.some((count) => count > 0 && count < 1) && !known.includes(12);
  return hasFractions && known.every((count) => count <= LONGEST_YEARS) ? 'years' : undefined;
}

function tenorsOf(layout: Layout, field: Field, options: OptionFileOptions, expiries?: Float64Array): Tenor[] {
  const { values, label } = numbersOf(layout, field, options, (cell) => isMissing(cell) || tenorOf(cell) !== undefined);
  const plain = values.find((count) => !Number.isNaN(count));
  const unit = options.timeUnit ?? wordsOf(label).map(unitNamed).find(Boolean) ?? guessUnit(values, expiries);
  if (plain !== undefined && !unit) {
    const choices = ['days', 'months', 'years'].map((each) => setting(options, 'timeUnit', each)).join(' or ');
    throw new InputError(
      `${layout.table.name}: nothing shows the unit of times to expiry such as ${quoted(plain)}; give ${choices}`,
      {
        key: 'timeUnit',
      },
    );
  }
  return layout.entries.map((entry, i) => tenorOf(cellOf(entry[field])) ?? { count: values[i], unit: unit ?? 'years' });
}

/** The date that the option gives, as days since 1970-01-01. */
function givenDay(options: OptionFileOptions): number | undefined {
  if (options.date === undefined) return undefined;
  const day = Date.parse(options.date) / 86_400_000;
  if (Number.isInteger(day) && isoOf(day) === options.date) return day;
  throw new InputError(`${setting(options, 'date')} must be a date as YYYY-MM-DD, but is ${quoted(options.date)}`, {
    key: 'date',
  });
}

/** The options of one date, in a file that has a column of dates. `day` is NaN when nothing states it. */
export function onOneDate(layout: Layout, options: OptionFileOptions): { layout: Layout; day: number } {
  const given = givenDay(options);
  const cells = new Set(layout.entries.map(({ date }) => String(cellOf(date))));
  if (given !== undefined && cells.size === 1) return { layout, day: given };
  const dated = (['expiry', 'lastTrade'] as const).filter((field) => isDate(cellOf(layout.entries[0][field])));
  const [days] = layout.entries[0].date ? daysOf(layout, ['date', ...dated], options) : [new Float64Array()];
  const distinct = [...new Set(days.filter((day) => !Number.isNaN(day)).sort())];
  if (distinct.length < 2) return { layout, day: given ?? distinct[0] ?? NaN };
  if (given !== undefined && distinct.includes(given)) {
    const entries = layout.entries.filter((_, i) => days[i] === given);
    return { layout: { ...layout, entries, count: new Set(entries.map(({ line }) => line)).size }, day: given };
  }
  const [first, last] = [distinct[0], distinct[distinct.length - 1]].map(isoOf);
  throw new InputError(
    `${layout.table.name} holds quotes of ${distinct.length} dates from ${first} to ${last}${given === undefined ? '' : `, and none of ${options.date}`}; choose one, as with ${setting(options, 'date', last)}`,
    { key: 'date' },
  );
}

export interface Timing {
  /** The date of the quotes, in days since 1970-01-01. NaN when it is not known. */
  readonly today: number;
  /** For each entry: the name of its expiry, the years to it, and the days since its last trade. Either may be NaN. */
  readonly names: readonly string[];
  readonly years: Float64Array;
  readonly idleDays: Float64Array;
  /** The date of the latest trade, if the file has such dates. */
  readonly latestTrade?: string;
}

/** Times to expiry: from dates where the date of the quotes is known, and else from the file's own times. */
export function timingOf(layout: Layout, stated: number, options: OptionFileOptions): Timing {
  const { entries, table } = layout;
  const contracts = entries.map(({ symbol }) => contractOf(cellOf(symbol)));
  const has = (field: Field): boolean => entries.some((entry) => !isMissing(cellOf(entry[field])));
  const holdsDates = (field: Field): boolean =>
    isDate(entries.map((entry) => cellOf(entry[field])).find((cell) => !isMissing(cell)));
  const bySymbol = contracts.every(Boolean);
  const dateField = (['expiry', 'time'] as const).find(holdsDates);
  const timeField = (['expiry', 'time'] as const).find((field) => has(field) && !holdsDates(field));
  const fields = [dateField, 'lastTrade' as const, 'date' as const]
    .filter((field) => field !== undefined)
    .filter(holdsDates);
  // The date of the quotes is read again only for what it shows of the order of day and month.
  const needed = fields.filter((field) => (field === dateField ? !bySymbol : field === 'lastTrade'));
  const days = needed.length > 0 ? daysOf(layout, fields, options) : [];
  const inField = (field?: Field): Float64Array | undefined => days[fields.findIndex((each) => each === field)];
  const trades = inField('lastTrade') ?? new Float64Array(entries.length).fill(NaN);
  const fromSymbols = contracts.some(Boolean)
    ? Float64Array.from(contracts, (contract) => contract?.day ?? NaN)
    : undefined;
  const expiries = bySymbol ? fromSymbols : (inField(dateField) ?? fromSymbols);

  const tenors =
    timeField && !(expiries && !Number.isNaN(stated)) ? tenorsOf(layout, timeField, options, expiries) : undefined;
  const years = tenors
    ? Float64Array.from(tenors, ({ count, unit }) => count / PER_YEAR[unit])
    : expiries?.map((day) => (day - stated) / 365);
  const missing = entries.find((_, i) => Number.isNaN(tenors?.[i].count ?? expiries?.[i] ?? NaN));
  if (missing || !years)
    throw new InputError(`${table.place((missing ?? entries[0]).line)}: this option has no expiry`);
  const today = expiries && tenors ? Math.round(median(expiries.map((day, i) => day - 365 * years[i]))) : stated;
  const latest = trades.reduce((most, day) => (day > most ? day : most), -Infinity);
  const nameOf = (i: number): string =>
    tenors && Number.isNaN(expiries?.[i] ?? NaN)
      ? `${Number(tenors[i].count.toPrecision(4))} ${tenors[i].count === 1 ? tenors[i].unit.slice(0, -1) : tenors[i].unit}`
      : isoOf(expiries?.[i] ?? 0);
  return {
    today,
    names: entries.map((_, i) => nameOf(i)),
    years,
    idleDays: trades.map((day) => (Number.isNaN(today) ? latest : today) - day),
    latestTrade: latest > -Infinity ? isoOf(latest) : undefined,
  };
}
