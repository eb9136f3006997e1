import { InputError, wholeSteps } from '@longhedge/core';
import { isSameAmount, wholeMonthsIn } from '../rounding.js';
import { termInYears } from '../term.js';

export const BASES = ['return-of-premium', 'roll-up', 'ratchet'] as const;

export interface BaseTerms {
  readonly base?: (typeof BASES)[number];
  readonly rollUpRate?: number;
  readonly guarantee?: number;
}

/** A contract as the user declares it. */
export interface Terms extends BaseTerms {
  readonly years?: number;
  readonly months?: number;
  readonly premium?: number;
  readonly account?: number;
  readonly fee?: number;
  readonly age?: number;
  readonly monthsToAnniversary?: number;
  readonly policyYear?: number;
  readonly withdrawalsPerYear?: number;
  readonly deathBenefit?: BaseTerms;
}

/** A guaranteed amount. */
export interface Base {
  /** Today, as a multiple of today's account. */
  readonly level: number;
  /** Its yearly force of growth. */
  readonly growth: number;
  readonly ratchets: boolean;
}

/** One account and the riders on it, as plain data. */
export interface Contract {
  /** Today's value, in money. */
  readonly account: number;
  /** The term. */
  readonly months: number;
  readonly fee: number;
  readonly age?: number;
  readonly monthsToAnniversary: number;
  readonly policyYear: number;
  readonly maturity?: Base;
  readonly death?: Base;
  /** `total` is what is still to be withdrawn, as a multiple of today's account. */
  readonly withdrawals?: { readonly total: number; readonly monthsApart: number };
}

export type Product = 'gmmb' | 'gmdb' | 'gmwb';

function baseOf(terms: BaseTerms, level: number, block: readonly string[]): Base {
  const { base = 'return-of-premium', rollUpRate } = terms;
  if (base === 'roll-up' && rollUpRate === undefined) {
    throw new InputError('a roll-up base needs a rollUpRate', { key: [...block, 'base'] });
  }
  if (base !== 'roll-up' && rollUpRate) {
    throw new InputError(`a ${base} base does not roll up; choose the base roll-up, or leave the rate out`, {
      key: [...block, 'rollUpRate'],
    });
  }
  return { level, growth: Math.log1p(rollUpRate ?? 0), ratchets: base === 'ratchet' };
}

/** Whether the guarantee changes over the contract's life, so that the premium cannot stand in for it. */
function guaranteeVaries(product: Product, { base, deathBenefit }: Terms): boolean {
  const bases = [base, deathBenefit?.guarantee === undefined ? deathBenefit?.base : undefined];
  return product === 'gmwb' || bases.some((each) => each === 'roll-up' || each === 'ratchet');
}

/** A guarantee further than this factor from the spot was not meant for an account of that size. */
const MOST_OVER_SPOT = 5;

/** Refuses terms that leave an amount to a default which is unlikely to be meant. */
function checkAmounts(product: Product, terms: Terms, spot: number): void {
  const { premium, account, guarantee, deathBenefit } = terms;
  if (account !== undefined && premium === undefined && guarantee === undefined) {
    throw new InputError("beside today's account, give today's guarantee or the premium", { key: 'account' });
  }
  const overSpot = account === undefined && premium === undefined ? (guarantee ?? spot) / spot : 1;
  if (overSpot > MOST_OVER_SPOT || overSpot < 1 / MOST_OVER_SPOT) {
    throw new InputError(`the account would be the market's spot, ${spot}; give today's account or the premium too`, {
      key: 'guarantee',
    });
  }
  if (isIssuedToday(terms) && !hasMoved(terms)) return;
  if (guarantee === undefined && guaranteeVaries(product, terms)) {
    const wanted = product === 'gmwb' ? 'what is still to be withdrawn' : "today's base";
    throw new InputError(
      `the contract is in force, so its guarantee may have left the premium; give ${wanted} as guarantee`,
    );
  }
  const kindOf = ({ base = 'return-of-premium', rollUpRate = 0 }: BaseTerms): string => `${base} ${rollUpRate}`;
  if (deathBenefit && deathBenefit.guarantee === undefined && kindOf(deathBenefit) !== kindOf(terms)) {
    throw new InputError(
      'the contract is in force, and its death benefit has a base of another kind, which may have left the ' +
        'guarantee; give it as deathBenefit.guarantee, or in a book as deathGuarantee',
    );
  }
}

export function isIssuedToday({ policyYear = 1, monthsToAnniversary = 12 }: Terms): boolean {
  return policyYear === 1 && monthsToAnniversary === 12;
}

/** Whether today's account is given, and is not what was paid in. */
export function hasMoved({ account, premium, guarantee }: Terms): boolean {
  return account !== undefined && !isSameAmount(account, premium ?? guarantee ?? NaN);
}

/** An empty account counts as this share of its guarantee, since amounts are stored as multiples of the account. */
const EMPTY_ACCOUNT = 1e-12;

/** The term in years. A rounded one, such as 1.42, is whole months for a gmwb, or if it ends on an anniversary. */
export function termOf(product: Product, terms: Terms): number {
  const years = termInYears(terms);
  const months = wholeMonthsIn(years);
  const { monthsToAnniversary = 12 } = terms;
  if (months === undefined) return years;
  return product === 'gmwb' || (monthsToAnniversary < 12 && months % 12 === monthsToAnniversary) ? months / 12 : years;
}

export function contractOf(product: Product, terms: Terms, spot: number): Contract {
  const { premium = spot, guarantee = premium, deathBenefit, withdrawalsPerYear = 1 } = terms;
  checkAmounts(product, terms, spot);
  if (terms.account === 0 && guarantee === 0) {
    throw new InputError('the account and the guarantee are both 0, so the contract has ended', { key: 'account' });
  }
  // The insurer goes on paying the withdrawals of an empty account.
  const account = terms.account === 0 ? EMPTY_ACCOUNT * guarantee : (terms.account ?? premium);
  const years = termOf(product, terms);
  const wholeMonths = wholeSteps(years, 12);
  if (product === 'gmwb' && wholeMonths === undefined) {
    throw new InputError('the term of a gmwb must be a whole number of months; give it as months', { key: 'years' });
  }
  const level = guarantee / account;
  const own = product === 'gmwb' ? undefined : baseOf(terms, level, []);
  const rider = deathBenefit && baseOf(deathBenefit, (deathBenefit.guarantee ?? guarantee) / account, ['deathBenefit']);
  return {
    account,
    months: wholeMonths ?? 12 * years,
    fee: terms.fee ?? 0,
    age: terms.age,
    monthsToAnniversary: terms.monthsToAnniversary ?? 12,
    policyYear: terms.policyYear ?? 1,
    maturity: product === 'gmmb' ? own : undefined,
    death: product === 'gmdb' ? own : rider,
    withdrawals: product === 'gmwb' ? { total: level, monthsApart: 12 / withdrawalsPerYear } : undefined,
  };
}

/** The base that drives dynamic lapses: the remaining withdrawals, or else the maturity base, or else the death base. */
export function primaryBase({ withdrawals, maturity, death }: Contract): Base {
  return withdrawals ? { level: withdrawals.total, growth: 0, ratchets: false } : ((maturity ?? death) as Base);
}

export function basesOf({ maturity, death }: Contract): Base[] {
  return [maturity, death].filter((base) => base !== undefined);
}

/** The lowest of the bases that ratchet: the account's peak matters only above it. */
export function lowestRatchet(contract: Contract): Base | undefined {
  return basesOf(contract)
    .filter(({ ratchets }) => ratchets)
    .sort((a, b) => a.level - b.level)[0];
}

export function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
}

/** The most months that divide a year and every date of the contract but its maturity. */
export function spacingOf({ monthsToAnniversary, withdrawals, months }: Contract, settlementsPerYear: number): number {
  const others = withdrawals ? [withdrawals.monthsApart, months] : [];
  return [monthsToAnniversary, ...others].reduce(commonDivisor, 12 / settlementsPerYear);
}
