import type { RecordValues } from '@longhedge/data';
import type { Contract } from '../account/contract.js';
import type { Mortality } from '../account/mortality.js';
import type { AnyRider } from '../account/rider.js';
import { checkLife, oldestAgeOf } from '../account/survival.js';
import { BASES, contractOf, moves, rollsUp, type BaseTerms } from '../account/terms.js';
import { RIDERS } from '../riders/index.js';
import { roundingOf, wholeMonthsIn } from '../rounding.js';
import { termsFromDates } from './dates.js';
import { DEATH_BASES, PRODUCTS, type BookParameters, type FieldName } from './fields.js';
import { holdingsOf, type FundColumn } from './funds.js';
import { refuse, Row } from './row.js';
import { clearZeros } from './zeros.js';

/** A row as one contract, whose account is that of all the contracts it stands for. */
export interface ModelPoint {
  readonly contract: Contract;
  /** Its place among the book's mortalities. */
  readonly mortality: number;
  /** The file's own code, or else our name for the product. */
  readonly product: string;
}

/** What reading a row needs beside its cells. */
export interface Reading {
  readonly book: BookParameters;
  readonly mortalities: readonly Mortality[];
  readonly funds: readonly FundColumn[];
  /** The valuation date. */
  readonly today?: string;
}

export interface ReadRow {
  readonly point: ModelPoint;
  /** Its account of 0 was taken to mean a new contract, whose account is its premium. */
  readonly assumedNew: boolean;
  /** Its cells, what its product's code stands for, and the terms that the contract was made from. */
  readonly written: RecordValues;
  readonly coded: RecordValues;
  readonly terms: Readonly<Record<string, unknown>>;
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
  const limits = moves(base) && { baseCap: row.optional('baseCap'), baseLastAge: row.optional('baseLastAge') };
  return { base, rollUpRate: rollsUp(base) ? row.number(rate) : undefined, ...limits };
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
function checkUnused(row: Row, isLevel: boolean, living?: BaseTerms, death?: BaseTerms): void {
  const { rollUpRate, deathRollUpRate, deathGuarantee, base } = row.cells;
  if (rollUpRate && !rollsUp(living?.base) && !rollsUp(death?.base)) {
    refuse('rollUpRate', 'there is a rate, but no base of this row is roll-up');
  }
  if (deathRollUpRate && !rollsUp(death?.base))
    refuse('deathRollUpRate', 'there is a rate, but no death base to roll up');
  if (deathGuarantee && !death) refuse('deathGuarantee', 'the product has no death benefit, and there is no deathBase');
  const servesDeath = death && !row.has('deathBase');
  if (isLevel && base !== undefined && !servesDeath) {
    const chosen = row.choice('base', DEATH_BASES, 'base');
    if (moves(chosen))
      refuse(
        'base',
        `the withdrawals of a gmwb have no ${chosen} base without a withdrawalRate and a withdrawalBalance`,
      );
  }
}

/**
 * The values of the rider's own keys. A gmwb is level unless it clearly has a rate: one beside a balance, one from its
 * code, or one in a column that the pipeline names.
 */
function riderTerms(row: Row, rider: AnyRider, coded: RecordValues, book: BookParameters): RecordValues {
  const terms: Record<string, number | undefined> = {};
  for (const key in rider.properties) terms[key] = key === 'withdrawalsPerYear' ? row.number(key) : row.optional(key);
  if (!('withdrawalBalance' in terms)) return terms;
  const isNamed = Boolean(row.cells.withdrawalRate) && 'withdrawalRate' in (book.columns ?? {});
  const isMeant = terms.withdrawalBalance !== undefined || coded.withdrawalRate !== undefined || isNamed;
  if (!terms.withdrawalRate || !isMeant) return { withdrawalsPerYear: terms.withdrawalsPerYear };
  if (typeof terms.withdrawalRate === 'object')
    refuse('product', 'a gmwb takes one withdrawalRate, and not rates by age');
  return terms;
}

/** Throws an `InputError` whose key is the field at fault. */
export function readRow(written: RecordValues, { book, mortalities, funds, today }: Reading): ReadRow {
  const bare = new Row(written, book);
  const product = bare.choice('product', PRODUCTS, 'product');
  const rider = RIDERS.get(product.split('+')[0]) as AnyRider;
  const [code = product, meaning] = bare.code('product', 'product') ?? [];
  const filled = { ...written };
  const coded = (typeof meaning === 'object' ? meaning : {}) as RecordValues;
  for (const key in coded) filled[key] ||= coded[key];
  Object.assign(filled, termsFromDates(written, today, !rider.isLifelong));
  const invested = funds.length > 0 ? holdingsOf(written, funds) : undefined;
  if (invested && (invested.account > 0 || !written.account)) filled.account = invested.account;

  const { cells, assumedNew } = clearZeros(filled, product, book);
  const row = new Row(cells, book);
  const money = (field: FieldName): number => row.number(field, row.has('premium') ? row.number('premium') : undefined);
  // Without a column or a default, it is for the contract to say whether the premium can stand in.
  const guarantee = (): number | undefined =>
    row.has('guarantee') || 'guarantee' in cells || !row.has('premium') ? row.number('guarantee') : undefined;
  const own = riderTerms(row, rider, coded, book);
  const isLevel = 'withdrawalBalance' in rider.properties && own.withdrawalRate === undefined;
  // An index-linked contract guarantees no amount, so it may lack a base.
  const isBare = rider.isCredited && !row.has('base');
  const death = deathBenefitOf(row, product, guarantee);
  const living =
    rider.part && !isLevel && !isBare ? baseTerms(row, row.choice('base', BASES, 'base'), 'rollUpRate') : undefined;
  checkUnused(row, isLevel, living, death);
  const account = cells.account === 0 ? 0 : money('account');
  const holdings = rider.isCredited || account === 0 ? undefined : invested?.holdings;
  if (holdings?.length === 0) refuse(funds[0].valueField, 'the account is in none of the funds');
  const needsPremium = row.has('premium') && (!row.has('guarantee') || (living?.baseCap ?? death?.baseCap));
  const baseFee = row.optional('baseFee');
  const isUnguaranteed = rider.isCredited && !death && !baseFee && !cells.guarantee;
  const terms: Record<string, unknown> = {
    ...(rider.part ? { ...living, guarantee: isUnguaranteed ? account : guarantee(), deathBenefit: death } : death),
    ...own,
    premium: needsPremium ? row.number('premium') : undefined,
    account,
    months: rider.isLifelong ? undefined : monthsOf(row),
    fee: row.number('fee'),
    otherFee: row.number('otherFee', 0),
    baseFee,
    age: mortalities.length > 0 ? row.number('age') : undefined,
    monthsToAnniversary: row.number('monthsToAnniversary'),
    policyYear: row.number('policyYear'),
  };
  const mortality = book.mortalityByClass ? row.mortalityClass() : 0;
  const lives = mortalities[mortality] as Mortality | undefined;
  const { contract } = contractOf(rider, terms, account, lives && oldestAgeOf(lives));
  if (lives) checkLife(lives, contract);
  else if (death) refuse('product', 'a death benefit needs `mortality` or `mortalityByClass`');
  return {
    point: {
      contract: { ...contract, account: contract.account * row.number('count'), holdings },
      mortality,
      product: code,
    },
    assumedNew,
    written,
    coded,
    terms: { baseCap: death?.baseCap, baseLastAge: death?.baseLastAge, ...terms },
  };
}
