import { fold } from '../prices/words.js';
import type { Cell, Row, Table } from '../table/table.js';

export type Right = 'call' | 'put';

/** The headers of each field, in lower case and without units or punctuation. Of two columns, the earlier name wins. */
const NAMES = {
  strike: [
    'strike',
    'strikes',
    'strikeprice',
    'exerciseprice',
    'k',
    'basispreis',
    'moneyness',
    'forwardmoneyness',
    'ks',
    'kf',
  ],
  expiry: [
    'expirationdate',
    'expirydate',
    'expiredate',
    'maturitydate',
    'expdate',
    'exdate',
    'expiration',
    'expirations',
    'expiry',
    'expiries',
    'expires',
    'maturity',
    'maturities',
    'verfall',
  ],
  time: [
    'days',
    'dte',
    'daystoexpiry',
    'daystoexpiration',
    'daystomaturity',
    'years',
    'yearstoexpiry',
    'yearstomaturity',
    'months',
    'timetomaturity',
    'timetoexpiry',
    'timetoexpiration',
    'ttm',
    'tte',
    'tenor',
    'tenors',
    'term',
    'tau',
    't',
    'laufzeit',
  ],
  symbol: ['contractsymbol', 'optionsymbol', 'contractname', 'contractid', 'contract', 'option', 'symbol'],
  right: ['right', 'optiontype', 'type', 'callput', 'putcall', 'cpflag', 'cp', 'side'],
  bid: ['bid', 'bidprice', 'bestbid', 'bideod'],
  ask: ['ask', 'askprice', 'bestask', 'offer', 'bestoffer', 'askeod'],
  price: [
    'mid',
    'midprice',
    'mark',
    'settle',
    'settlement',
    'settlementprice',
    'price',
    'optionprice',
    'premium',
    'last',
    'lastprice',
    'lastsale',
    'close',
  ],
  volatility: [
    'impliedvolatility',
    'impliedvol',
    'implvolatility',
    'implvol',
    'impvol',
    'iv',
    'ivol',
    'midiv',
    'markiv',
    'volatility',
    'sigma',
    'vol',
  ],
  lastTrade: ['lasttradedate', 'lasttradetime', 'lasttrade'],
  date: ['quotedate', 'valuationdate', 'asofdate', 'asof', 'datadate', 'quotedatetime', 'date', 'tradedate', 'datum'],
  spot: [
    'spot',
    'spotprice',
    'underlyingprice',
    'underlyinglast',
    'underlyingclose',
    'stockprice',
    'indexlevel',
    's0',
    's',
  ],
  underlying: ['underlying', 'underlyingsymbol', 'ticker'],
  rate: ['rate', 'rates', 'riskfreerate', 'riskfree', 'interestrate', 'zerorate', 'rf', 'r'],
  dividendYield: ['dividendyield', 'divyield', 'dividendrate', 'q'],
  forward: ['forward', 'forwards', 'forwardprice', 'impliedforward', 'impfwd', 'fwd', 'f'],
  discount: ['discountfactor', 'discount', 'df'],
} as const;

export type Field = keyof typeof NAMES;

export const FIELDS = Object.keys(NAMES) as Field[];

/** A cell, and the header or label that it stands under. */
export interface Located {
  readonly row: Row;
  readonly column: number;
  readonly label: string;
}

/** The cells that describe one option, wherever the layout keeps them. `side` is what their place says. */
export type Entry = Partial<Record<Field, Located>> & { readonly line: number; readonly side?: Right };

/** A file's options, before any cell is interpreted. */
export interface Layout {
  readonly table: Table;
  /** The rows from the header on, which show the decimal mark. */
  readonly rows: readonly Row[];
  /** The rows above the header. */
  readonly titles: readonly Row[];
  /** How many rows hold options. */
  readonly count: number;
  /** Lines below the header that hold only a remark. */
  readonly remarks: readonly number[];
  readonly entries: readonly Entry[];
  readonly quotes: 'bid-ask' | 'volatility' | 'price';
  readonly isGrid: boolean;
}

export const cellOf = (located: Located | undefined): Cell | undefined => located?.row.cells[located.column];

export const wordsOf = (cell: Cell | undefined): string[] =>
  typeof cell === 'string'
    ? (fold(cell.slice(0, 200).replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')).match(/[\p{L}\d]+/gu) ?? [])
    : [];

export function rightNamed(word: string): Right | undefined {
  if (/^(?:c|calls?|ce)$/i.test(word)) return 'call';
  return /^(?:p|puts?|pe)$/i.test(word) ? 'put' : undefined;
}

export interface Header {
  readonly field: Field;
  /** Lower is better. */
  readonly rank: number;
  readonly side?: Right;
}

function lookUp(name: string): Header | undefined {
  const ranks = FIELDS.map((field) => (NAMES[field] as readonly string[]).indexOf(name));
  const index = ranks.findIndex((rank) => rank >= 0);
  return index < 0 ? undefined : { field: FIELDS[index], rank: ranks[index] };
}

/** What a header such as `Strike`, `IV (%)` or `call_bid` names. pandas and R number the second of two equal headers. */
export function headerOf(cell: Cell | undefined): Header | undefined {
  if (typeof cell !== 'string' || cell.length > 80) return undefined;
  const words = wordsOf(cell.replace(/(?<=\S)\s*[([].*[)\]]$|\.+\d+$/, ''));
  const plain =
    lookUp(words.join('')) ?? lookUp(words.join('').replace(/(?:in)?(?:days|months|years|percent|pct)$/, ''));
  const sides = wordsOf(cell).flatMap((word) => rightNamed(word) ?? []);
  if (sides.length !== 1 || plain?.field === 'right') return plain;
  const header = plain ?? lookUp(words.filter((word) => !rightNamed(word)).join('') || 'close');
  return header && { ...header, side: sides[0] };
}

/** The OCC's symbol: a root, the expiry as YYMMDD, C or P, and the strike in thousandths. */
const CONTRACT = /^(?:O:|\.)?([A-Z][A-Z\d.]{0,5}?) *(\d\d)(\d\d)(\d\d)([CP])(\d{8})(?:-\w+)?$/i;

export interface Contract {
  readonly root: string;
  /** Days since 1970-01-01. */
  readonly day: number;
  readonly right: Right;
  readonly strike: number;
}

export function contractOf(cell: Cell | undefined): Contract | undefined {
  const parts = typeof cell === 'string' ? CONTRACT.exec(cell) : null;
  if (!parts) return undefined;
  const [, root, year, month, date, right, strike] = parts;
  const day = Date.parse(`20${year}-${month}-${date}`) / 86_400_000;
  if (Number.isNaN(day)) return undefined;
  return { root: root.toUpperCase(), day, right: /c/i.test(right) ? 'call' : 'put', strike: Number(strike) / 1000 };
}
