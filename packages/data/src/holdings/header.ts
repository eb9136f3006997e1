import { InputError } from '@longhedge/core';
import { quoted, someOf, type Cell, type Row, type Table } from '../table/table.js';

const MOST_TITLE_ROWS = 50;

/** The headers of each field, without case, spaces or marks. Of two columns, the one that is listed first is read. */
const HEADERS = {
  name: 'instrument symbol ticker localsymbol financialinstrument contract security securityname name holding product description securitydescription asset',
  quantity:
    'quantity qty qtyquantity netquantity netqty netposition position positions pos net contracts lots units shares held size',
  long: 'long longqty longquantity longposition',
  short: 'short shortqty shortquantity shortposition',
  side: 'side longshort ls buysell bs direction action payreceive payrec receivepay',
  value: 'marketvalue mktval mktvalmarketvalue currentvalue positionvalue value amount balance',
  cash: 'cash cashbalance',
  multiplier: 'multiplier mult contractsize contractmultiplier pointvalue',
  right: 'right putcall callput pc cp optiontype',
  strike: 'strike strikeprice fixedrate',
  expiry: 'expiry expirydate expiration expirationdate expdate maturity maturitydate lasttradingday lasttradedate',
  date: 'asof asofdate positiondate reportdate statementdate valuationdate businessdate date',
  currency: 'currency ccy currencyprimary',
} as const;

export type Field = keyof typeof HEADERS;

export interface Header {
  readonly row: Row;
  /** The columns of each field from 0, the best first. */
  readonly columns: Readonly<Record<Field, readonly number[]>>;
}

/** `Put/Call`, `PUT_CALL` and `put call` are one name. */
export const bare = (cell: Cell | undefined): string =>
  String(cell ?? '')
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

function columnsOf({ cells }: Row): Header['columns'] {
  // A currency in brackets, as in "Value (USD)", is no part of the name.
  const names = cells.map((cell) => bare(String(cell).replace(/\((?:[A-Z]{3}|\p{Sc})\)/u, '')));
  const find = (words: string): number[] =>
    words.split(' ').flatMap((word) => names.flatMap((name, column) => (name === word ? column : [])));
  const found = Object.entries(HEADERS).map(([field, words]) => [field, find(words)]);
  return Object.fromEntries(found) as Header['columns'];
}

const hasQuantity = ({ quantity, long, short }: Header['columns']): boolean =>
  quantity.length > 0 || (long.length > 0 && short.length > 0);

/** The first row that heads a column of names and one of quantities. Titles may stand above it. */
export function findHeader(table: Table): Header {
  const rows = table.rows.slice(0, MOST_TITLE_ROWS);
  const header = rows
    .map((row) => ({ row, columns: columnsOf(row) }))
    .find(({ columns }) => columns.name.length > 0 && hasQuantity(columns));
  if (!header) {
    const widest = rows.reduce((a, b) => (b.cells.filter(String).length > a.cells.filter(String).length ? b : a));
    throw new InputError(
      `${table.place(widest.line)}: holdings need a header with the columns "instrument" and "quantity", and this ` +
        `row has ${someOf(widest.cells.map(quoted))}`,
    );
  }
  const { row, columns } = header;
  for (const [field, [first, second]] of Object.entries(columns)) {
    const isTwice = second !== undefined && bare(row.cells[first]) === bare(row.cells[second]);
    if (!isTwice || field === 'name') continue;
    const which = `columns ${first + 1} and ${second + 1} are both headed ${quoted(row.cells[first])}`;
    throw new InputError(`${table.place(row.line)}: ${which}; rename one`);
  }
  return header;
}
