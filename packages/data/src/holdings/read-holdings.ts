import { InputError, type InputFile } from '@longhedge/core';
import { counted } from '../dates/days.js';
import { checkAmounts, decimalMarkOf, hasPercent, isErrorValue, isMissing, toNumber } from '../table/numbers.js';
import { readTable } from '../table/read-table.js';
import { printable, quoted, type Cell, type Row, type Table } from '../table/table.js';
import { dateIn, dateOfTitle } from './dates.js';
import { rightInText, sideInText, sideOf } from './direction.js';
import { bare, findHeader, type Field, type Header } from './header.js';
import type { HoldingRow, HoldingsFile, WrittenDate } from './index.js';

const MOST_ROWS = 100_000;
const LARGEST = 1e15;

const TOTAL = /^(?:(?:grand|sub|account|positions|portfolio)?totals?|sum|summe|gesamt)$|^total/;
const CASH = /^(?:total|net|settled|[a-z]{3})?cash(?:[a-z]{3}|balance|account|(?:and)?(?:cash|money)[a-z]*)?$/;
/** Under such a header, "short" is the time for which a lot has been held. */
const TAX_TERM = /term|period|gain|tax/;
const CURRENCIES = new Set(Intl.supportedValuesOf('currency'));
const RIGHTS: Readonly<Record<string, HoldingRow['right']>> = { call: 'call', c: 'call', put: 'put', p: 'put' };

/** The cells of the rows below a header, by field. */
class Cells {
  private readonly marks = new Map<number, 'point' | 'comma'>();

  constructor(
    private readonly table: Table,
    private readonly header: Header,
    private readonly rows: readonly Row[],
  ) {}

  refuse(row: Row, cause: string): never {
    throw new InputError(`${this.table.place(row.line)}: ${cause}`);
  }

  /** Undefined when it is empty. */
  cell({ cells }: Row, field: Field): Cell | undefined {
    const cell = cells[this.header.columns[field][0]];
    return isMissing(cell) && !isErrorValue(cell) ? undefined : cell;
  }

  /** What `parse` makes of a cell that is not empty. */
  read<T>(row: Row, field: Field, wanted: string, parse: (cell: Cell) => T | undefined): T | undefined {
    const cell = this.cell(row, field);
    if (cell === undefined) return undefined;
    const header = this.header.row.cells[this.header.columns[field][0]];
    return parse(cell) ?? this.refuse(row, `${quoted(cell)} under ${quoted(header)} is not ${wanted}`);
  }

  number(row: Row, field: Field): number | undefined {
    return this.read(row, field, 'a number', (cell) => {
      const value = toNumber(cell, this.markOf(field));
      if (!(Math.abs(value) <= LARGEST)) return undefined;
      return !hasPercent(cell) ? value : field === 'strike' ? value / 100 : undefined;
    });
  }

  choice<T>(row: Row, field: Field, wanted: string, words: Readonly<Record<string, T>>): T | undefined {
    return this.read(row, field, wanted, (cell) => (Object.hasOwn(words, bare(cell)) ? words[bare(cell)] : undefined));
  }

  date(row: Row, field: Field): WrittenDate | undefined {
    return this.read(row, field, 'a date', (cell) => dateIn(this.table, cell));
  }

  /** The row's words in the columns of no field, or of names. */
  words({ cells }: Row): string[] {
    const { name, ...others } = this.header.columns;
    const read = Object.values(others).map(([column]) => column);
    const isFree = (column: number): boolean =>
      name.includes(column) || !(read.includes(column) || TAX_TERM.test(bare(this.header.row.cells[column])));
    return cells.filter((cell, column): cell is string => typeof cell === 'string' && isFree(column));
  }

  /** The one value that the row's cells give, if any does. */
  agreed<T>(row: Row, what: string, values: readonly (T | undefined)[]): T | undefined {
    const found = new Set(values.filter((value) => value !== undefined));
    return found.size > 1 ? this.refuse(row, `its cells say both ${what}; keep one`) : [...found][0];
  }

  private markOf(field: Field): 'point' | 'comma' {
    const [column] = this.header.columns[field];
    if (!this.marks.has(column)) {
      const mark = decimalMarkOf(this.table, this.rows, [column]);
      if (field !== 'strike') checkAmounts(this.table, this.rows, column, mark);
      this.marks.set(column, mark);
    }
    return this.marks.get(column) as 'point' | 'comma';
  }
}

function contractsOf(cells: Cells, row: Row): number | undefined {
  const [net, long, short] = (['quantity', 'long', 'short'] as const).map((field) => cells.number(row, field));
  if ((net ?? long ?? short) === undefined) return undefined;
  const quantity = net ?? (long ?? 0) - Math.abs(short ?? 0);
  const side = cells.agreed(row, 'long or receiving, and short or paying', [
    cells.read(row, 'side', 'long or short', (cell) => sideOf(cell, true)),
    ...cells.words(row).map((text) => sideOf(text) ?? sideInText(text)),
  ]);
  if (side === 1 && quantity < 0) cells.refuse(row, 'the position is long, but its quantity is negative');
  return side === undefined ? quantity : side * Math.abs(quantity);
}

/** A broker shows cash as a value, and a person may write it as a quantity. */
function cashOf(cells: Cells, row: Row): number {
  const [value, quantity] = [cells.number(row, 'cash') ?? cells.number(row, 'value'), contractsOf(cells, row)];
  if (value !== undefined && quantity && quantity !== 1 && Math.abs(value - quantity) > 0.5) {
    cells.refuse(row, `the cash is ${quantity} by its quantity and ${value} by its value; keep one`);
  }
  return value ?? quantity ?? cells.refuse(row, 'the cash has no amount');
}

function positionOf(cells: Cells, row: Row, place: string, names: readonly string[]): HoldingRow {
  const multiplier = cells.number(row, 'multiplier');
  if (multiplier !== undefined && multiplier <= 0) cells.refuse(row, 'a multiplier must be above 0');
  return {
    place,
    names,
    contracts: contractsOf(cells, row) ?? cells.refuse(row, `${quoted(names[0])} has no quantity`),
    multiplier,
    right: cells.agreed(row, 'call and put', [
      cells.choice(row, 'right', 'call or put', RIGHTS),
      ...cells.words(row).map(rightInText),
    ]),
    // Exports write 0 where a contract has no strike.
    strike: cells.number(row, 'strike') || undefined,
    expiry: cells.date(row, 'expiry'),
  };
}

function parse(table: Table): HoldingsFile {
  if (table.rows.length > MOST_ROWS) {
    throw new InputError(
      `${table.name} has ${table.rows.length} rows, and the most is ${MOST_ROWS}; net the positions`,
    );
  }
  const header = findHeader(table);
  const { columns } = header;
  const body = table.rows.filter(({ line }) => line > header.row.line);
  const cells = new Cells(table, header, body);
  const dates = new Map<string, HoldingsFile['dates'][number]>();
  const noteDate = (date: WrittenDate | undefined, { line }: Row): void => {
    if (date && !dates.has(date.text)) dates.set(date.text, { ...date, place: table.place(line) });
  };
  for (const row of table.rows) if (row.line < header.row.line) noteDate(dateOfTitle(table, row), row);

  const rows: HoldingRow[] = [];
  let [cash, currency]: [number?, string?] = [];
  const checkCurrency = (row: Row, own?: string): void => {
    currency ??= own;
    if (own && own !== currency) cells.refuse(row, `this is in ${own}, and the rows above in ${currency}; convert it`);
  };
  for (const row of body) {
    if (row.cells.every((cell, column) => cell === (header.row.cells[column] ?? ''))) continue;
    const names = columns.name.flatMap((column) => (isMissing(row.cells[column]) ? [] : printable(row.cells[column])));
    const inCurrency = names.find((name) => CURRENCIES.has(name));
    const isCash = inCurrency !== undefined || names.some((name) => CASH.test(bare(name)));
    const label = bare(row.cells.find((cell) => cell !== ''));
    const isRemark = row.cells.filter((cell) => cell !== '').length === 1 && /\s\S+\s\S+\s/.test(String(row.cells[0]));
    if (!isCash && (TOTAL.test(label) || isRemark) && !/\b(?:return|swap)/i.test(names.join())) continue;
    if (table.separator && row.cells.slice(header.row.cells.length).some((cell) => cell !== '')) {
      const advice = `a cell that holds ${JSON.stringify(table.separator)} needs quotation marks`;
      cells.refuse(row, `it has ${row.cells.length} cells, and the header has ${header.row.cells.length}; ${advice}`);
    }
    if (names.length === 0) cells.refuse(row, 'it names no instrument; fill it in, or delete the row');
    noteDate(cells.date(row, 'date'), row);
    checkCurrency(row, cells.read(row, 'currency', 'a currency', printable)?.toUpperCase() ?? inCurrency);
    if (isCash && cash !== undefined && bare(names[0]).startsWith('total')) continue;
    if (isCash) cash = (cash ?? 0) + cashOf(cells, row);
    else if (cells.cell(row, 'cash') !== undefined) cells.refuse(row, 'cash needs a row of its own, named cash');
    else rows.push(positionOf(cells, row, table.place(row.line), names));
  }
  const source = (columns.quantity.length > 0 ? [columns.quantity] : [columns.long, columns.short])
    .map(([column]) => quoted(header.row.cells[column]))
    .join(' less ');
  const short = rows.filter(({ contracts }) => contracts < 0).length;
  const read = `${counted(rows.length, 'position')} from ${source}, ${short} short, and ${cash === undefined ? 'no cash' : `${cash} in cash`}`;
  return { name: table.name, cash, rows, dates: [...dates.values()], summary: `${table.name}: ${read}` };
}

/** The advice of the table's readers, where it names an option that holdings do not take. */
const ADVICE: Readonly<Record<string, string>> = {
  decimal: 'write the number without marks for thousands, or with two decimals',
  sheet: 'save the sheet of the holdings as a file of its own',
};

export async function readHoldings(file: InputFile): Promise<HoldingsFile> {
  try {
    return parse(await readTable(file));
  } catch (error) {
    const advice = InputError.is(error) && ADVICE[String(error.key[0])];
    throw advice ? new InputError(`${(error as Error).message.split('; ')[0]}; ${advice}`) : error;
  }
}
