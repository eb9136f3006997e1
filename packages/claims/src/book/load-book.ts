import { InputError, type Claim, type KeyPath, type LoadContext } from '@longhedge/core';
import { readRecords, type RecordOptions } from '@longhedge/data';
import { commonDivisor, lowestRatchet, spacingOf, withdraws, type Contract } from '../account/contract.js';
import { loadMortality, mortalityOf, type Mortality, type MortalityTerms } from '../account/mortality.js';
import { checkValuationDate, yearOf } from './dates.js';
import { Doubts } from './doubts.js';
import { DATE_OF, FIELDS, MOST_ROWS, type BookParameters, type FieldName } from './fields.js';
import { fundColumnsOf, fundFieldsOf, type FundColumn } from './funds.js';
import { Grouping } from './grouping.js';
import { readRow, type ModelPoint } from './model-point.js';
import { Packer, packTexts, type Packed, type PackedTexts } from './packed.js';
import { refuse } from './row.js';

/** What a claim must know of all the rows, so that making one takes no pass over them. */
interface Totals {
  /** One contract of each sort that differs in its states or its parts. */
  readonly sorts: Map<string, Contract>;
  accounts: number;
  /** The longest term, and the most months that divide a year and every date but those of settlement. */
  months: number;
  spacing: number;
  /** The money in each of the funds. */
  readonly funds: number[];
}

export interface Book extends Readonly<Totals> {
  readonly points: Packed<ModelPoint>;
  /** A row without an id has the number of its line. */
  readonly ids: PackedTexts;
  /** One for each class; none when nobody dies. */
  readonly mortalities: readonly Mortality[];
  /** The places among `points` of each group's members. Absent when the book is small enough as it is. */
  readonly groups?: readonly Uint32Array[];
  readonly asOf?: Claim['asOf'];
}

/** Reads the files of the book's mortalities. Gives the function that makes them for today's calendar year. */
async function loadMortalities(
  { mortality, mortalityByClass }: BookParameters,
  context: LoadContext,
): Promise<(year?: number) => Mortality[]> {
  if (mortality && mortalityByClass) {
    throw new InputError('keep either mortality or mortalityByClass', { key: 'mortalityByClass' });
  }
  const declared: [MortalityTerms, KeyPath][] = mortality
    ? [[mortality, ['mortality']]]
    : Object.entries(mortalityByClass ?? {}).map(([name, terms]) => [
        terms as MortalityTerms,
        ['mortalityByClass', name],
      ]);
  const files: Awaited<ReturnType<typeof loadMortality>>[] = [];
  for (const [terms, key] of declared) files.push(await loadMortality(terms, context, key));
  return (year) => declared.map(([terms, key], index) => mortalityOf(terms, files[index], key, year));
}

/** Whether a column that has a field's name, and that `columns` does not name, is left unread. */
function declines(book: BookParameters, field: string, found: ReadonlySet<string>): boolean {
  // Beside a rider fee, an extract's "base fee" is mostly a charge on the account.
  if (field === 'baseFee') return book.columns?.fee !== undefined;
  if (field === 'issueDate' && !book.valuationDate && !found.has('valuationDate')) return true;
  const isGiven = (term: string): boolean => found.has(term) || book.defaults?.[term as FieldName] !== undefined;
  return Object.entries(DATE_OF).some(([term, date]) => date === field && isGiven(term));
}

/** With `onlyNamed`, an optional field is read only where `columns` names it. */
function recordOptions(book: BookParameters, funds: readonly FundColumn[], onlyNamed: boolean): RecordOptions {
  const own = Object.entries(FIELDS)
    .filter(([name]) => name !== 'class' || book.mortalityByClass)
    .filter(([name, { optional }]) => !(onlyNamed && optional) || name in (book.columns ?? {}));
  const ofFunds = fundFieldsOf(funds);
  return {
    ...book,
    fields: Object.fromEntries([...own, ...ofFunds.map(([field, , kind]) => [field, kind])]),
    columns: { ...book.columns, ...Object.fromEntries(ofFunds.map(([field, header]) => [field, header])) },
    mostRows: MOST_ROWS,
    declines: (field, found) => declines(book, field, found),
  };
}

function addTo(totals: Totals, contract: Contract): void {
  const { rider, death, baseFee, account, months, holdings = [] } = contract;
  const sort = `${rider} ${!death} ${baseFee > 0} ${!lowestRatchet(contract)} ${withdraws(contract)}`;
  if (!totals.sorts.has(sort)) totals.sorts.set(sort, contract);
  totals.accounts += account;
  totals.months = Math.max(totals.months, months);
  totals.spacing = commonDivisor(commonDivisor(totals.spacing, months), spacingOf(contract, 1));
  for (const { fund, share } of holdings) totals.funds[fund] += share * account;
}

function checkParameters({ defaults, columns, mortalityByClass, valuationDate }: BookParameters): void {
  if (defaults?.years !== undefined && defaults.months !== undefined) {
    throw new InputError('the term is given twice; keep either years or months', { key: ['defaults', 'months'] });
  }
  if (columns?.class !== undefined && !mortalityByClass) {
    throw new InputError('a class chooses among mortalityByClass, which is not given', { key: ['columns', 'class'] });
  }
  checkValuationDate(valuationDate);
}

/** Any year will do while the rows are read, since they are checked against the ages alone. */
const ANY_YEAR = 2000;

/** The riders that can do without every optional column. */
const PLAIN_RIDERS = ['gmmb', 'gmdb', 'gmwb'];

async function readBook(
  book: BookParameters,
  context: LoadContext,
  mortalitiesIn: (year?: number) => Mortality[],
  options: RecordOptions,
  check: (contract: Contract) => void = () => undefined,
): Promise<Book> {
  const funds = fundColumnsOf(book);
  let place = 'valuationDate';
  const reading = { book, funds, mortalities: mortalitiesIn(ANY_YEAR), today: book.valuationDate };
  const [packer, doubts] = [new Packer<ModelPoint>(), new Doubts(book, reading.mortalities)];
  const grouping = new Grouping(book.lapse?.dynamic !== undefined, funds);
  const totals: Totals = { sorts: new Map(), accounts: 0, months: 0, spacing: 12, funds: funds.map(() => 0) };

  const read = await readRecords(await context.read(book.file), options, (cells, line) => {
    const date = cells.valuationDate as string | undefined;
    if (date && !reading.today) [reading.today, place] = [date, `${book.file}:${line}`];
    if (date && date !== reading.today)
      refuse('valuationDate', `the book's valuation date is ${reading.today}, and this row is of ${date}`);
    const row = readRow(cells, reading);
    check(row.point.contract);
    packer.add(row.point);
    doubts.add(row);
    grouping.add(row.point.contract);
    addTo(totals, row.point.contract);
    return String(cells.id ?? line);
  }).catch((error: unknown) => {
    const fund = funds.find(
      ({ valueField, feeField }) => InputError.is(error) && [valueField, feeField].includes(String(error.key[1])),
    );
    throw fund ? new InputError((error as Error).message, { key: ['funds', fund.header] }) : error;
  });

  const { today } = reading;
  const groups = read.records.length > book.groups ? grouping.groups(book.groups) : undefined;
  const accounts = totals.accounts.toLocaleString('en-US', { maximumFractionDigits: 2 });
  context.note(
    `${read.summary}; the accounts add up to ${accounts}${today ? ` on ${today}` : ''}${groups ? `, in ${groups.length} groups` : ''}`,
  );
  read.warnings.forEach((warning) => context.warn(warning));
  doubts.warnings(read.fields).forEach((text) => context.warn(`${book.file} ${text}`));
  const mortalities = mortalitiesIn(today === undefined ? undefined : yearOf(today));
  const asOf = today === undefined ? undefined : { date: today, place };
  return { ...totals, points: packer.finish(), ids: packTexts(read.records), mortalities, groups, asOf };
}

/**
 * A column may have an optional field's name by chance, as "Cap" or "Issue date" may. Where such columns stop the reading
 * of a book that needs none of them, they are left unread, with a warning.
 */
export async function loadBook(book: BookParameters, context: LoadContext): Promise<Book> {
  checkParameters(book);
  const funds = fundColumnsOf(book);
  const mortalitiesIn = await loadMortalities(book, context);
  const options = recordOptions(book, funds, false);
  let hasOptional: boolean | undefined;
  const noting: RecordOptions['declines'] = (field, found) => {
    hasOptional ||= FIELDS[field]?.optional === true;
    return declines(book, field, found);
  };
  try {
    return await readBook(book, context, mortalitiesIn, { ...options, declines: noting });
  } catch (error) {
    if (!InputError.is(error) || hasOptional === false || book.valuationDate || book.funds) throw error;
    const onlyPlain = ({ rider }: Contract): void => {
      if (!PLAIN_RIDERS.includes(rider)) throw new Error(`${rider} has optional fields`);
    };
    const plain = await readBook(book, context, mortalitiesIn, recordOptions(book, funds, true), onlyPlain).catch(
      () => {
        throw error;
      },
    );
    context.warn(
      `no optional column is read by its own name, since that fails: ${error.message.replace(/\n\s*/g, '; ')}`,
    );
    return plain;
  }
}
