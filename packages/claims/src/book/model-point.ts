import type { RecordValues } from '@longhedge/data';
import { BASES, contractOf, type BaseTerms, type Contract, type Product } from '../account/contract.js';
import type { Mortality } from '../account/mortality.js';
import { checkLife } from '../account/survival.js';
import { roundingOf, wholeMonthsIn } from '../rounding.js';
import { DEATH_BASES, PRODUCTS, type BookParameters, type FieldName } from './fields.js';
import { refuse, Row } from './row.js';
import { clearZeros } from './zeros.js';

/** A row as one contract, whose account is that of all the contracts it stands for. */
export interface ModelPoint {
  readonly contract: Contract;
  /** Its place among the book's mortalities. */
  readonly mortality: number;
  /** Its account of 0 was taken to mean a new contract, whose account is its premium. */
  readonly assumedNew?: boolean;
}

function monthsOf(row: Row): number {
  const { years, months } = row.cells;
  const inMonths = months !== undefined || (years === undefined && (row.has('months') || 'months' in row.cells));
  if (inMonths && (row.has('months') || !row.has('years'))) {
    if (years !== undefined && Math.abs(Number(years) - Number(months) / 12) > roundingOf(Number(years))) {
      refuse('months', 'the term is given in years too, and differently; list one of the columns under `ignore`');
    }
    return row.number('months');
  }
  const term = row.number('years');
  return (
    wholeMonthsIn(term) ?? refuse('years', `${term} years is not a whole number of months, from 1; round it to one`)
  );
}

/** The rate of a base that rolls up. A rate that no base of the row takes is refused later. */
function baseTerms(row: Row, base: BaseTerms['base'], rate: 'rollUpRate' | 'deathRollUpRate'): BaseTerms {
  return { base, rollUpRate: base === 'roll-up' ? row.number(rate) : undefined };
}

function deathBenefitOf(row: Row, product: string, guarantee: () => number | undefined): BaseTerms | undefined {
  const sold = product.endsWith('gmdb');
  if (!sold && row.cells.deathBase === undefined) return undefined;
  const ownBase = row.has('deathBase') || (product !== 'gmdb' && 'deathBase' in row.cells);
  const base = ownBase ? row.choice('deathBase', DEATH_BASES, 'base') : row.choice('base', BASES, 'base');
  if (base === 'none') return sold ? refuse('deathBase', `a ${product} needs a death benefit`) : undefined;
  const own = (field: FieldName): boolean => row.has(field) || (product !== 'gmdb' && field in row.cells);
  return {
    ...baseTerms(row, base, own('deathRollUpRate') ? 'deathRollUpRate' : 'rollUpRate'),
    guarantee: own('deathGuarantee') ? row.number('deathGuarantee') : product === 'gmdb' ? guarantee() : undefined,
  };
}

/** Refuses cells that promise something which the row's product does not pay. */
function checkUnused(row: Row, kind: Product, living?: BaseTerms, death?: BaseTerms): void {
  const { rollUpRate, deathRollUpRate, deathGuarantee, base } = row.cells;
  if (rollUpRate && living?.base !== 'roll-up' && death?.base !== 'roll-up') {
    refuse('rollUpRate', 'there is a rate, but no base of this row is roll-up');
  }
  if (deathRollUpRate && death?.base !== 'roll-up')
    refuse('deathRollUpRate', 'there is a rate, but no death base to roll up');
  if (deathGuarantee && !death) refuse('deathGuarantee', 'the product has no death benefit, and there is no deathBase');
  const servesDeath = death && !row.has('deathBase');
  if (kind === 'gmwb' && base !== undefined && !servesDeath) {
    const chosen = row.choice('base', DEATH_BASES, 'base');
    if (chosen === 'roll-up' || chosen === 'ratchet')
      refuse('base', `the withdrawals of a gmwb have no ${chosen} base`);
  }
}

/** Throws an `InputError` whose key is the field at fault. */
export function modelPointOf(
  written: RecordValues,
  book: BookParameters,
  mortalities: readonly Mortality[],
): ModelPoint {
  const product = new Row(written, book).choice('product', PRODUCTS, 'product');
  const { cells, assumedNew } = clearZeros(written, product, book);
  const row = new Row(cells, book);
  const kind = product.slice(0, 4) as Product;
  const money = (field: FieldName): number => row.number(field, row.has('premium') ? row.number('premium') : undefined);
  // Without a column or a default, it is for the contract to say whether the premium can stand in.
  const guarantee = (): number | undefined =>
    row.has('guarantee') || 'guarantee' in cells || !row.has('premium') ? row.number('guarantee') : undefined;
  const death = deathBenefitOf(row, product, guarantee);
  const living = kind === 'gmmb' ? baseTerms(row, row.choice('base', BASES, 'base'), 'rollUpRate') : undefined;
  checkUnused(row, kind, living, death);
  const account = cells.account === 0 ? 0 : money('account');
  const terms = {
    ...(kind === 'gmdb' ? death : { ...living, guarantee: guarantee(), deathBenefit: death }),
    premium: row.has('premium') && !row.has('guarantee') ? row.number('premium') : undefined,
    account,
    months: monthsOf(row),
    fee: row.number('fee'),
    age: mortalities.length > 0 ? row.number('age') : undefined,
    monthsToAnniversary: row.number('monthsToAnniversary'),
    policyYear: row.number('policyYear'),
    withdrawalsPerYear: kind === 'gmwb' ? row.number('withdrawalsPerYear') : undefined,
  };
  const contract = contractOf(kind, terms, account);
  const mortality = book.mortalityByClass ? row.mortalityClass() : 0;
  if (mortalities.length > 0) checkLife(mortalities[mortality], contract);
  else if (death) refuse('product', 'a death benefit needs `mortality` or `mortalityByClass`');
  return {
    contract: { ...contract, account: contract.account * row.number('count') },
    mortality,
    ...(assumedNew && { assumedNew }),
  };
}
