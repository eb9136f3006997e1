import { InputError, type KeyPath, type LoadContext } from '@longhedge/core';
import { readRecords } from '@longhedge/data';
import { lowestRatchet, type Contract } from '../account/contract.js';
import { goesByPolicyYear } from '../account/lapse.js';
import { loadMortality, mortalityOf, type Mortality, type MortalityTerms } from '../account/mortality.js';
import { isIssueAgeUnclear, UNCLEAR_ISSUE_AGE } from '../account/survival.js';
import { FIELDS, MOST_ROWS, type BookParameters, type FieldName } from './fields.js';
import { groupsOf } from './grouping.js';
import { modelPointOf, type ModelPoint } from './model-point.js';

const USUAL_FEES = { least: 0.0005, most: 0.05 };

export interface Book {
  readonly points: readonly ModelPoint[];
  /** One for each class; none when nobody dies. */
  readonly mortalities: readonly Mortality[];
  /** The places among `points` of each group's members. Absent when the book is small enough as it is. */
  readonly groups?: readonly (readonly number[])[];
}

async function loadMortalities(
  { mortality, mortalityByClass }: BookParameters,
  context: LoadContext,
): Promise<Mortality[]> {
  if (mortality && mortalityByClass) {
    throw new InputError('keep either mortality or mortalityByClass', { key: 'mortalityByClass' });
  }
  const declared: [MortalityTerms, KeyPath][] = mortality
    ? [[mortality, ['mortality']]]
    : Object.entries(mortalityByClass ?? {}).map(([name, terms]) => [
        terms as MortalityTerms,
        ['mortalityByClass', name],
      ]);
  const mortalities: Mortality[] = [];
  for (const [terms, key] of declared)
    mortalities.push(mortalityOf(terms, await loadMortality(terms, context, key), key));
  return mortalities;
}

/** What is taken for granted when neither the file nor `defaults` has a field that matters to this book. */
function assumed({ lapse, defaults }: BookParameters, book: Book, fields: readonly string[]): string[] {
  const any = (has: (contract: Contract) => unknown): boolean => book.points.some(({ contract }) => has(contract));
  const byYear = goesByPolicyYear(lapse) || book.mortalities.some((each) => 'rates' in each && each.select);
  const cases: [FieldName, boolean, string][] = [
    ['fee', true, 'no contract pays a fee'],
    ['withdrawalsPerYear', any((each) => each.withdrawals), 'withdrawals are yearly'],
    ['policyYear', byYear, 'every contract is in its first policy year'],
    [
      'monthsToAnniversary',
      any((each) => each.months % 12 && (byYear || lowestRatchet(each))),
      'every anniversary is 12 months away',
    ],
  ];
  return cases
    .filter(([field, matters]) => matters && !fields.includes(field) && defaults?.[field] === undefined)
    .map(
      ([field, , meaning]) =>
        `has no ${field}, so ${meaning}; name its column under \`columns\`, or give it under \`defaults\``,
    );
}

/** Rows that were read one way, and may have been meant another. */
function doubtfulRows({ zeros }: BookParameters, { points, mortalities }: Book): string[] {
  const hasSelectRates = mortalities.map((each) => 'rates' in each && each.select !== undefined);
  const cases: [(point: ModelPoint) => boolean | undefined, string][] = [
    [
      ({ assumedNew }) => assumedNew,
      'a premium and an account of 0, so the account is taken to be the premium; confirm it with ' +
        '`zeros: { account: empty }`, or delete contracts that have ended',
    ],
    [
      ({ contract }) => contract.age === 0 && !zeros?.age,
      'an age of 0, which is read as a newborn; confirm it with `zeros: { age: value }`, or give ' +
        '`zeros: { age: empty }` and an age under `defaults`',
    ],
    [({ contract, mortality }) => hasSelectRates[mortality] && isIssueAgeUnclear(contract), UNCLEAR_ISSUE_AGE],
  ];
  return cases.flatMap(([applies, text]) => {
    const count = points.filter(applies).length;
    return count > 0 ? [`has ${count} ${count > 1 ? 'rows' : 'row'} with ${text}`] : [];
  });
}

export async function loadBook(parameters: BookParameters, context: LoadContext): Promise<Book> {
  const { file, columns, defaults, mortalityByClass } = parameters;
  if (defaults?.years !== undefined && defaults.months !== undefined) {
    throw new InputError('the term is given twice; keep either years or months', { key: ['defaults', 'months'] });
  }
  if (columns?.class !== undefined && !mortalityByClass) {
    throw new InputError('a class chooses among mortalityByClass, which is not given', { key: ['columns', 'class'] });
  }
  const mortalities = await loadMortalities(parameters, context);
  const fields = Object.fromEntries(Object.entries(FIELDS).filter(([name]) => name !== 'class' || mortalityByClass));
  const read = await readRecords(await context.read(file), { ...parameters, fields, mostRows: MOST_ROWS }, (cells) =>
    modelPointOf(cells, parameters, mortalities),
  );
  const contracts = read.records.map(({ contract }) => contract);
  const groups =
    contracts.length > parameters.groups
      ? groupsOf(contracts, parameters.groups, parameters.lapse?.dynamic !== undefined)
      : undefined;
  const accounts = contracts.reduce((sum, { account }) => sum + account, 0).toLocaleString('en-US');
  context.note(`${read.summary}; the accounts add up to ${accounts}${groups ? `, in ${groups.length} groups` : ''}`);
  read.warnings.forEach((warning) => context.warn(warning));
  if (read.fields.includes('age') && mortalities.length === 0) {
    context.warn(`${file} has ages but the claim has no mortality, so nobody dies`);
  }
  if (read.fields.includes('fee') && !parameters.units?.fee && contracts.some(({ fee }) => fee > USUAL_FEES.most)) {
    context.warn(`${file} has fees above 5% a year; if they are percentages, give \`units: { fee: percent }\``);
  }
  if (contracts.some(({ fee }) => fee > 0) && contracts.every(({ fee }) => fee < USUAL_FEES.least)) {
    context.warn(`${file} has no fee of even 0.05% a year; check \`units\`, by which 2% is 0.02, 2 or 200`);
  }
  const book = { points: read.records, mortalities, groups };
  for (const text of [...assumed(parameters, book, read.fields), ...doubtfulRows(parameters, book)])
    context.warn(`${file} ${text}`);
  return book;
}
