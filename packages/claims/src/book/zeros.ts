import { InputError } from '@longhedge/core';
import type { RecordValues } from '@longhedge/data';
import type { BookParameters } from './fields.js';

type ZeroField = keyof NonNullable<BookParameters['zeros']>;

/** A row without the zeros that stand for "does not apply". */
export interface Cleared {
  readonly cells: RecordValues;
  /** The row has a premium and an account of 0, and was taken for a new contract without the user's word. */
  readonly assumedNew: boolean;
}

function ask(field: ZeroField, ifEmpty: string, ifValue: string): never {
  throw new InputError(`0 is unclear here; give \`zeros: { ${field}: empty }\` if ${ifEmpty}, or ${ifValue}`, {
    key: field,
  });
}

const asValue = (field: ZeroField, meaning: string): string => `\`zeros: { ${field}: value }\` if ${meaning}`;

/**
 * Exports often write 0 where a field does not apply. This empties, in place, the cells in which 0 can mean nothing else, follows
 * `zeros` for the others, and refuses the row where that is needed and not given.
 */
export function clearZeros(
  cells: Record<string, RecordValues[string]>,
  product: string,
  book: BookParameters,
): Cleared {
  const { zeros = {}, defaults = {}, codes } = book;
  const written = { years: cells.years, months: cells.months };
  const given = (field: 'premium' | 'guarantee' | 'policyYear' | 'monthsToAnniversary'): number | undefined =>
    (cells[field] as number | undefined) ?? defaults[field];
  for (const field of ['premium', 'years', 'months']) if (cells[field] === 0) cells[field] = undefined;
  if (written.years === 0 && !cells.months) cells.years = 0;
  if (written.months === 0 && !cells.years) cells.months = 0;
  for (const field of ['base', 'deathBase']) {
    if (cells[field] === '0' && codes?.base?.['0'] === undefined) cells[field] = undefined;
  }
  if (cells.age === 0 && zeros.age === 'empty') cells.age = undefined;
  // A gmdb has one base, which either set of columns may hold.
  if (product === 'gmdb') {
    for (const [living, death] of [
      ['guarantee', 'deathGuarantee'],
      ['rollUpRate', 'deathRollUpRate'],
    ]) {
      if (cells[death] === 0 && cells[living]) cells[death] = undefined;
      if (cells[living] === 0 && cells[death]) cells[living] = undefined;
    }
  }
  if (cells.deathGuarantee === 0 && zeros.deathGuarantee !== 'value') {
    const hasDeathBenefit = product.endsWith('gmdb') || cells.deathBase !== undefined;
    if (zeros.deathGuarantee === 'empty' || !hasDeathBenefit) delete cells.deathGuarantee;
  }
  if (cells.guarantee === 0 && zeros.guarantee === 'empty') {
    if (given('premium') === undefined) cells.guarantee = undefined;
    else delete cells.guarantee;
  }

  const premium = given('premium');
  if (cells.account !== 0) return { cells, assumedNew: false };
  const isWithdrawal = /^g[ml]wb/.test(product);
  const isNew =
    premium !== undefined && (given('policyYear') ?? 1) === 1 && (given('monthsToAnniversary') ?? 12) === 12;
  const meaning = zeros.account ?? (isWithdrawal ? 'value' : isNew ? 'empty' : undefined);
  const hasWithdrawn = (given('guarantee') ?? Infinity) < (premium ?? 0);
  if (isWithdrawal && !zeros.account && isNew && !hasWithdrawn) {
    ask('account', 'the account is the premium', asValue('account', 'it is exhausted'));
  }
  if (meaning === 'empty') {
    if (premium === undefined) cells.account = undefined;
    else delete cells.account;
    return { cells, assumedNew: !zeros.account };
  }
  if (isWithdrawal) return { cells, assumedNew: false };
  if (!meaning && premium !== undefined) ask('account', 'the account is the premium', 'delete the row if it has ended');
  throw new InputError(
    'only a gmwb or a glwb goes on with an account of 0; fill it in, or delete the row if it has ended',
    {
      key: 'account',
    },
  );
}

/** Refuses a guarantee of 0 that the row needs, unless `zeros` says that it is meant. */
export function checkZeroGuarantee(field: 'guarantee' | 'deathGuarantee', { zeros }: BookParameters): void {
  if (zeros?.[field] === 'value') return;
  const standIn = field === 'guarantee' ? 'the premium' : "the row's guarantee";
  ask(field, `${standIn} stands in for it`, asValue(field, 'nothing is guaranteed'));
}
