import { DAY, dayOf } from '../dates/days.js';
import { monthNamed, type MonthNames, monthNamesOf, wordsOf } from '../table/month-names.js';
import { toNumber } from '../table/numbers.js';
import type { Cell } from '../table/table.js';

const SCENARIO_WORD = /(?<!\p{L})(?:s[cz]en|escen|trial|path|sim|run|iter|sample|draw|id(?!\p{L})|s[\s_]?\d+$)/iu;
const TIME_WORD =
  /(?<!\p{L})(?:time|date|datum|period|step|month|quarter|year|week|day|mois|monat|jahr|t$|[tmyq][\s_=]?\d+$)/iu;
const UNITS = [
  [/month|mois|monat|^m[\s_]?\d/i, 12],
  [/quarter|^q[\s_]?\d/i, 4],
  [/week/i, 52],
  [/year|jahr|^yr?[\s_]?\d/i, 1],
] as const;
/** A day, a month's name, a day and a year, of which either day may be absent. */
const NAMED_MONTH = /^(?:(\d\d?)\.?[- ])?([\p{L}\p{M}]{3,})\.?[- ](?:(\d\d?),? )?(\d{4}|\d\d)$/u;

/** What a header or a label speaks of. */
export function meaningOf(cell: Cell | undefined): 'scenario' | 'time' | undefined {
  if (cell instanceof Date) return 'time';
  const text = String(cell ?? '').replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ');
  const isTime =
    TIME_WORD.test(text) ||
    (/\D/.test(text) && !SCENARIO_WORD.test(text) && !Number.isNaN(dayIn(text, true) || dayIn(text, false)));
  if (isTime) return /\\|\//.test(text) && SCENARIO_WORD.test(text.split(/\\|\//)[0]) ? 'scenario' : 'time';
  return SCENARIO_WORD.test(text) ? 'scenario' : undefined;
}

/** Days since 1970, or NaN. Only order and spacing matter, so a two-digit year may take any century. */
function dayIn(cell: Cell, dayFirst: boolean, names: MonthNames = monthNamed): number {
  if (cell instanceof Date) return Math.round(cell.getTime() / DAY);
  const text = String(cell)
    .toLowerCase()
    .replace(/[t ]\d\d?:\d\d.*$/, '');
  const day = (year: string, month: number, date = 1): number =>
    month >= 1 && month <= 12 && date <= 31 ? dayOf(Number(year) + (year.length === 2 ? 2000 : 0), month, date) : NaN;
  let parts = /^(\d{4})[-/m](\d\d?)(?:[-/](\d\d?))?$/.exec(text) ?? /^([12]\d{3})(\d\d)(\d\d)?$/.exec(text);
  if (parts) return day(parts[1], +parts[2], +(parts[3] ?? 1));
  if ((parts = /^(\d{4})[- ]?q([1-4])$/.exec(text))) return day(parts[1], 3 * +parts[2]);
  if ((parts = /^(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)$/.exec(text))) {
    return dayFirst ? day(parts[3], +parts[2], +parts[1]) : day(parts[3], +parts[1], +parts[2]);
  }
  parts = NAMED_MONTH.exec(text);
  return parts ? day(parts[4], names(wordsOf(parts[2]).join('')) ?? NaN, +(parts[1] ?? parts[3] ?? 1)) : NaN;
}

/** The number in `12`, `0,25` or `Month 12`, or NaN. */
function numberIn(cell: Cell): number {
  const text = /^[\p{L}\s_=#.:]*?(\d+(?:[.,]\d+)?(?:e-?\d+)?)\s*\p{L}*$/u.exec(String(cell))?.[1];
  return text === undefined ? toNumber(cell, 'point') : Number(text.replace(',', '.'));
}

export interface Times {
  /** NaN for a label that is no time. */
  readonly values: readonly number[];
  /** Whether the values count days. */
  readonly dated: boolean;
}

export function timesOf(labels: readonly Cell[]): Times {
  const known = (values: number[]): number => values.filter((value) => !Number.isNaN(value)).length;
  const longestGap = (days: number[]): number =>
    days.toSorted((a, b) => a - b).reduce((most, day, i, all) => Math.max(most, day - (all[i - 1] ?? day)), 0);
  const dates = labels.map(String).filter((text) => NAMED_MONTH.test(text));
  // Labels such as "Scenario 12" have the form of a date, but all have the same word.
  const names = new Set(dates.flatMap(wordsOf)).size > 1 ? monthNamesOf(dates) : monthNamed;
  const [days] = [true, false]
    .map((dayFirst) => labels.map((label) => dayIn(label, dayFirst, names)))
    // Months read as days leave gaps of nearly a year, or lie a day apart.
    .sort((a, b) => known(b) - known(a) || Math.abs(longestGap(a) - 31) - Math.abs(longestGap(b) - 31));
  if (known(days) > labels.length / 2) return { values: days, dated: true };
  const values = labels.map(numberIn);
  const areSerials = values.every((value) => value > 20_000 && value < 100_000);
  return { values, dated: areSerials };
}

/** The index of the first time that does not follow the one before by the usual step, or −1. */
export function firstUneven({ values, dated }: Times): number {
  const gaps = values.slice(1).map((value, i) => value - values[i]);
  const usual = gaps.toSorted((a, b) => a - b)[gaps.length >> 1];
  const isEven = (gap: number): boolean =>
    gap > 0 && (Math.abs(gap / usual - 1) < 0.3 || (dated && usual === 1 && gap <= 5));
  const index = gaps.findIndex((gap) => !isEven(gap));
  return index < 0 ? -1 : index + 1;
}

/** The steps a year that evenly spaced times imply, where their unit shows. */
export function impliedStepsPerYear({ values, dated }: Times, words: string[]): number | undefined {
  const step = (values[values.length - 1] - values[0]) / (values.length - 1);
  if (dated) return 365.25 / step;
  const unit = UNITS.find(([pattern]) => words.some((word) => pattern.test(word)))?.[1];
  if (unit) return unit / step;
  return step < 0.9 || (values[0] > 1900 && values[0] < 2200) ? 1 / step : undefined;
}
