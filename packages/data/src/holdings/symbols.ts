import { dayOf, isoOf, weekdayOf, yearsBetween } from '../dates/days.js';

/** What a symbol says of its contract. */
export interface Coded {
  readonly root: string;
  readonly expiry?: string;
  readonly right?: 'call' | 'put';
  readonly strike?: number;
}

/** The options symbology of the OCC: the root, the expiry as YYMMDD, C or P, and the strike in thousandths. */
const OPTION = /^[.-]?([A-Z0-9]{1,6}?)\s*(\d\d)(\d\d)(\d\d)([CP])(\d{8})$/;
/** The root, the month's letter and the last digits of the year, as in ESH4, /ESH24 or "ESH4 Index". */
const FUTURE = /^\/?([A-Z0-9]+?)\s?([FGHJKMNQUVXZ])(\d\d?)(?: (?:INDEX|COMDTY))?$/;
const MONTHS = 'FGHJKMNQUVXZ';
const FRIDAY = 4;

/** Index futures expire on the third Friday of their month. */
function thirdFriday(year: number, month: number): string {
  const first = dayOf(year, month, 1);
  return isoOf(first + ((FRIDAY - weekdayOf(first) + 7) % 7) + 14);
}

/** The contract that an exchange's symbol stands for. One digit of a year is that of last year or of the next eight. */
export function decodeSymbol(name: string, today?: string): Coded | undefined {
  const symbol = name.toUpperCase();
  const option = OPTION.exec(symbol);
  if (option) {
    const [, root, year, month, day, right, strike] = option;
    const expiry = isoOf(dayOf(2000 + Number(year), Number(month), Number(day)));
    return { root, expiry, right: right === 'C' ? 'call' : 'put', strike: Number(strike) / 1000 };
  }
  const future = FUTURE.exec(symbol);
  if (!future) return undefined;
  const [, root, month, digits] = future;
  const earliest = Number(today?.slice(0, 4)) - 1;
  const year = digits.length === 2 ? 2000 + Number(digits) : earliest + ((Number(digits) - (earliest % 10) + 10) % 10);
  // Without today's date, any expiry is refused later, with its cause.
  return { root, expiry: thirdFriday(Number.isNaN(year) ? 2000 : year, MONTHS.indexOf(month) + 1) };
}

/** The first future of March, June, September or December that has more than `days` to live, with its code. */
export function nextFuture(root: string, today: string, days: number): { name: string; expiry: string; years: number } {
  for (let quarter = 4 * Number(today.slice(0, 4)); ; quarter++) {
    const [year, month] = [Math.floor(quarter / 4), 3 * (quarter % 4) + 3];
    const expiry = thirdFriday(year, month);
    if (Date.parse(expiry) - Date.parse(today) <= days * 864e5) continue;
    return { name: `${root}${MONTHS[month - 1]}${year % 10}`, expiry, years: yearsBetween(today, expiry) };
  }
}
