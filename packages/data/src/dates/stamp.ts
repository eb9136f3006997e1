import { monthNamed, type MonthNames, monthNamesOf, wordsOf } from '../table/month-names.js';
import { isNumeric } from '../table/numbers.js';
import type { Cell } from '../table/table.js';
import { DAY, dayOf } from './days.js';

export const DATE_ORDERS = ['day-first', 'month-first', 'year-first'] as const;

/** A cell that has the form of a date. */
export interface Stamp {
  /** The day under each of `DATE_ORDERS`, or NaN where there is none. */
  readonly days: readonly [number, number, number];
  /** Milliseconds that order the rows of one day. */
  readonly time: number;
  /** The year has two digits. `month` is for a cell such as Jan-20, where those could also be a day. */
  readonly short?: 'date' | 'named' | 'month';
}

export type DateFormat = (cell: Cell | undefined) => Stamp | undefined;

const fixed = (day: number, time = 0): Stamp => ({ days: [day, day, day], time });

/** Two digits take the latest century in which the month has begun. */
function fullYear(year: string, month: number): number {
  if (year.length !== 2) return year.length === 4 ? Number(year) : NaN;
  const now = new Date();
  const latest = now.getFullYear() - (month > now.getMonth() + 1 ? 1 : 0);
  return latest - ((latest - Number(year)) % 100);
}

/** Without a day, the month's last. */
function dayFrom(year: string, monthText: string | number, dayText?: string): number {
  const month = Number(monthText);
  if (!(month >= 1 && month <= 12)) return NaN;
  const full = fullYear(year, month);
  if (dayText === undefined) return dayOf(full, month + 1, 0);
  const day = Number(dayText);
  return day >= 1 && (day <= 28 || dayOf(full, month, day) < dayOf(full, month + 1, 1)) ? dayOf(full, month, day) : NaN;
}

function fromNumbers([a, b, c]: readonly string[], time: number): Stamp | undefined {
  if (b.length > 2) return undefined;
  if (a.length > 2) return c.length > 2 ? undefined : fixed(dayFrom(a, b, c), time);
  const days = [dayFrom(c, b, a), dayFrom(c, a, b), c.length > 2 ? NaN : dayFrom(a, b, c)] as const;
  return { days, time, short: c.length > 2 ? undefined : 'date' };
}

function fromMonthName(numbers: readonly string[], month: number, leads: boolean, time: number): Stamp | undefined {
  const [a, b] = numbers;
  if (numbers.length === 1) return { ...fixed(dayFrom(a, month)), short: a.length > 2 ? undefined : 'month' };
  if (numbers.length !== 2) return undefined;
  if (a.length > 2) return fixed(dayFrom(a, month, b), time);
  const day = dayFrom(b, month, a);
  if (b.length > 2) return fixed(day, time);
  return { days: [day, day, leads ? day : dayFrom(a, month, b)], time, short: 'named' };
}

const CLOCK =
  /(?:^|[T\s_,]|(?<=\d{4}):)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.?\s?m\b\.?)?\s*(?:uhr|z|utc|gmt|[a-z]{1,3}t\b|[a-z]+\/[a-z_]+)?\s*(?:([-+])(\d\d?):?(\d\d)?)?(?:\s*\(.*\)|\s[a-z]{3,4}$)?/i;
/** Times without colons, as in `20200102T093000` and `2.1.2020 9.30`. */
const BARE_CLOCK =
  /(?<=^\d{8})[T\s]?(\d\d)(\d\d)(\d\d)?Z?$|(?<=[-/.]\d{4}|^\d{4}-\d\d-\d\d) (\d\d?)\.(\d\d)(?:\.(\d\d))?$/;

/** East Asian clocks name the half of the day first. */
const LEADING_HALF = /(?:(오전|上午|午前)|오후|下午|午後)\s?(\d[\d:]+)/;

/** The time of day in a text, and the text without it. A zone's offset orders the hour that repeats in autumn. */
export function takeTime(cell: string): { time?: number; rest: string } {
  const text = cell.replace(LEADING_HALF, (_, morning, clock) => ` ${clock} ${morning ? 'am' : 'pm'}`);
  const match = CLOCK.exec(text);
  if (!match) return { rest: text };
  const [whole, hours, minutes, seconds = '0', half, sign, zoneHours = '0', zoneMinutes = '0'] = match;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const offset = (sign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  const time = ((hour * 60 + Number(minutes) - offset) * 60 + Number(seconds.replace(',', '.'))) * 1000;
  return { time, rest: `${text.slice(0, match.index)} ${text.slice(match.index + whole.length)}`.trim() };
}

function fromEightDigits(text: string, time: number): Stamp {
  const [a, b, year] = [text.slice(0, 2), text.slice(2, 4), text.slice(4)];
  const likely = (digits: string, day: number): number => (digits >= '1600' && digits < '2200' ? day : NaN);
  const yearFirst = likely(a + b, dayFrom(a + b, year.slice(0, 2), year.slice(2)));
  if (!Number.isNaN(yearFirst)) return fixed(yearFirst, time);
  return { days: [likely(year, dayFrom(year, b, a)), likely(year, dayFrom(year, a, b)), NaN], time };
}

function fromWords(text: string, time: number, names: MonthNames): Stamp | undefined {
  const folded = text.replace('º', '').normalize('NFKC').toLowerCase();
  const quarter = /^(\d{4})[-\s:]?q([1-4])$|^q([1-4])[-\s/]?(\d{4})$/.exec(folded);
  if (quarter) return fixed(dayFrom(quarter[1] ?? quarter[4], 3 * Number(quarter[2] ?? quarter[3])));
  const period = /^(\d{4})(?:[-/]|-?\s?m|[年년]\s?)(\d\d?)[月월]?$|^(\d\d?)[-/](\d{4})$/.exec(folded);
  if (period) return fixed(dayFrom(period[1] ?? period[4], period[2] ?? period[3]));
  const numbers = folded.match(/\d+/g) ?? [];
  const words = wordsOf(folded);
  if (words.length === 0 || numbers.length === 0 || numbers.some((number) => number.length > 4)) return undefined;
  const months = words.map(names);
  if (months.includes(undefined)) return undefined;
  if (numbers.length === 3) return months.slice(1).some(Boolean) ? undefined : fromNumbers(numbers, time);
  // A weekday that is spelled like a month, as the Spanish "mar" is, comes before the month.
  const at = months.findLastIndex((month) => month !== 0);
  if (at < 0) return undefined;
  const leads = at < wordsOf(folded.slice(0, folded.search(/\d/))).length;
  return fromMonthName(numbers, months[at] ?? NaN, leads, time);
}

const THREE_NUMBERS = /^(\d{1,4})([-/. ]) ?(\d\d?)\2 ?(\d{4}|\d\d?)[.,]?$/;

function fromMilliseconds(milliseconds: number): Stamp {
  const day = Math.floor(milliseconds / DAY);
  return fixed(day > -354_286 && day < 2_932_897 ? day : NaN, milliseconds - day * DAY);
}

/** Spreadsheets hold a time as a fraction of a day, which may fall just short of midnight. */
const fromSpreadsheet = (milliseconds: number): Stamp => fromMilliseconds(Math.round(milliseconds / 1000) * 1000);

function fromCell(cell: Cell | undefined, names: MonthNames): Stamp | undefined {
  if (typeof cell === 'object') return fromSpreadsheet(cell.getTime());
  if (typeof cell !== 'string' || cell.length > 80 || cell.length < 5) return undefined;
  const clocked = cell.replace(
    BARE_CLOCK,
    (_, ...parts) => ` ${parts[0] ?? parts[3]}:${parts[1] ?? parts[4]}:${parts[2] ?? parts[5] ?? '00'}`,
  );
  const { time, rest } = takeTime(/^\d+$/.test(cell) ? cell : clocked.replace(/[‐‑–−]/g, '-').replace(/\s/g, ' '));
  const three = THREE_NUMBERS.exec(rest);
  if (three) return fromNumbers([three[1], three[3], three[4]], time ?? 0);
  if (time !== undefined && /^\d{8}$/.test(rest)) return fromEightDigits(rest, time);
  return fromWords(rest, time ?? 0, names);
}

/** Dates that no plain number could be taken for. */
export const written: DateFormat = (cell) => fromCell(cell, monthNamed);

const HAS_YEAR = /(?<!\d)(?:[12]\d)?\d\d(?!\d)/;

/** Like `written`, with month names in the language that a sample of the column shows, whichever that is. */
export function writtenIn(sample: readonly (Cell | undefined)[]): DateFormat {
  const texts = sample.flatMap((cell) => (typeof cell === 'string' && cell.length <= 80 ? takeTime(cell).rest : []));
  const dates = texts.filter((text) => HAS_YEAR.test(text) && !isNumeric(text));
  const names = monthNamesOf(dates.length > texts.length / 3 ? dates : []);
  return (cell) => fromCell(cell, names);
}

const numeric =
  (pattern: RegExp, read: (text: string) => Stamp | undefined): DateFormat =>
  (cell) => {
    const text = typeof cell === 'object' ? '' : String(cell).replace(/(?<=^\d{5,})[.,]0+$/, '');
    return pattern.test(text) ? read(text) : undefined;
  };

export const years = numeric(/^(?:1[5-9]|20)\d\d$/, (text) => fixed(dayFrom(text, 12)));

/** Fewer than four digits are more likely a row's number than a day of 1902. */
const serialsFrom = (serialOf1970: number): DateFormat =>
  numeric(/^[1-7]?\d{4}(?:[.,]\d+)?$/, (text) =>
    fromSpreadsheet((Number(text.replace(',', '.')) - serialOf1970) * DAY),
  );

export const serials = serialsFrom(25_569);
export const serialsFrom1904 = serialsFrom(24_107);

/** Seconds since 1970, or their thousandths, millionths or billionths. */
export const epochs = numeric(/^-?\d{9,10}(?:\d{3}){0,3}$/, (text) => {
  const thousands = Math.floor((text.replace('-', '').length - 9) / 3);
  return fromMilliseconds(Number(`${text}000`.slice(0, text.length + 3 - 3 * thousands)));
});

export const eightDigits = numeric(/^\d{7,8}$/, (text) => fromEightDigits(text.padStart(8, '0'), 0));

/** Dates that are written as numbers. Of two that fit a column equally well, the earlier is meant. */
export const NUMERIC_FORMATS: readonly DateFormat[] = [
  eightDigits,
  numeric(/^(?:1[6-9]|20)\d\d(?:0[1-9]|1[0-2])$/, (text) => fixed(dayFrom(text.slice(0, 4), text.slice(4)))),
  numeric(/^\d{6}$/, (text) => fromNumbers(text.match(/../g) ?? [], 0)),
  numeric(/^(?:19|20)\d\d[01]\d[0-3]\d[0-2]\d[0-5]\d(?:[0-5]\d)?$/, (text) =>
    written(`${text.slice(0, 8)}T${text.slice(8)}`),
  ),
  epochs,
  years,
  // A spreadsheet shortens October, 1871.10, to 1871.1.
  numeric(/^(?:1[6-9]|20)\d\d[.,](?:0[1-9]|1[0-2]?)$/, (text) =>
    fixed(dayFrom(text.slice(0, 4), text.slice(5).padEnd(2, '0'))),
  ),
  numeric(/^(?:0?[1-9]|1[0-2])\.(?:1[6-9]|20)\d\d$/, (text) => fixed(dayFrom(text.slice(-4), text.slice(0, -5)))),
  serials,
];
