import { InputError, wholeSteps } from '@longhedge/core';
import { isSameAmount, roundingOf, wholeMonthsIn } from '../rounding.js';
import { termInYears } from '../term.js';
import { withdraws, type Base, type Benefit, type Contract } from './contract.js';
import type { AnyRider } from './rider.js';

export const BASES = ['return-of-premium', 'roll-up', 'ratchet', 'greater-of'] as const;

export interface BaseTerms {
  readonly base?: (typeof BASES)[number];
  readonly rollUpRate?: number;
  readonly baseCap?: number;
  readonly baseLastAge?: number;
  readonly guarantee?: number;
}

/** A contract as the user declares it, without its rider's own keys. */
export interface Terms extends BaseTerms {
  readonly years?: number;
  readonly months?: number;
  readonly premium?: number;
  readonly account?: number;
  readonly fee?: number;
  readonly otherFee?: number;
  readonly baseFee?: number;
  readonly age?: number;
  readonly monthsToAnniversary?: number;
  readonly policyYear?: number;
  readonly deathBenefit?: BaseTerms;
}

export const rollsUp = (base?: string): boolean => base === 'roll-up' || base === 'greater-of';
export const ratchets = (base?: string): boolean => base === 'ratchet' || base === 'greater-of';
export const moves = (base?: string): boolean => rollsUp(base) || ratchets(base);

/** `account` and `premium` are in money. `block` is the way to `terms` from the claim. */
function baseOf(
  terms: BaseTerms & { readonly guarantee: number },
  {
    account,
    premium,
    age,
    policyYear = 1,
  }: Pick<Terms, 'premium' | 'age' | 'policyYear'> & { readonly account: number },
  block: readonly string[],
): Base {
  const { base = 'return-of-premium', rollUpRate, baseCap, baseLastAge, guarantee } = terms;
  const refuse = (key: string, message: string): never => {
    throw new InputError(message, { key: [...block, key] });
  };
  if (rollsUp(base) && rollUpRate === undefined) refuse('base', `a ${base} base needs a rollUpRate`);
  if (!rollsUp(base) && rollUpRate) {
    const instead = ratchets(base) ? 'roll-up, or greater-of for both' : 'roll-up';
    refuse('rollUpRate', `a ${base} base does not roll up; choose the base ${instead}, or leave the rate out`);
  }
  const limit = baseCap === undefined ? baseLastAge && 'baseLastAge' : 'baseCap';
  if (limit && !moves(base)) refuse(limit, `a ${base} base never rises; choose another base, or leave ${limit} out`);
  if (baseLastAge !== undefined && age === undefined) refuse('baseLastAge', "it needs the policyholder's age today");
  if ((baseLastAge ?? Infinity) <= (age ?? 0) - policyYear)
    refuse('baseLastAge', 'it is an age, and lies before the one at issue');
  if (baseCap !== undefined && premium === undefined) {
    refuse('baseCap', 'the cap is a multiple of the premium, and the contract is in force; give its premium');
  }
  return {
    level: guarantee / account,
    growth: Math.log1p(rollUpRate ?? 0),
    ratchets: ratchets(base),
    cap: baseCap && Math.max(baseCap * (premium as number), guarantee) / account,
    lastYears: baseLastAge && Math.max(baseLastAge - (age as number), 0),
  };
}

/** A guarantee further than this factor from the spot was not meant for an account of that size. */
const MOST_OVER_SPOT = 5;

/** Refuses terms that leave an amount to a default which is unlikely to be meant. */
function checkAmounts({ premium, account, guarantee }: Terms, spot: number): void {
  if (account !== undefined && premium === undefined && guarantee === undefined) {
    throw new InputError("beside today's account, give today's guarantee or the premium", { key: 'account' });
  }
  const overSpot = account === undefined && premium === undefined ? (guarantee ?? spot) / spot : 1;
  if (overSpot > MOST_OVER_SPOT || overSpot < 1 / MOST_OVER_SPOT) {
    throw new InputError(`the account would be the market's spot, ${spot}; give today's account or the premium too`, {
      key: 'guarantee',
    });
  }
}

/** Refuses a contract in force that leaves a guarantee to a default which it may have left. */
function checkInForce(terms: Terms, benefit: Benefit): void {
  const { guarantee, base, deathBenefit } = terms;
  const isLevel = benefit.withdrawal !== undefined;
  const shares = deathBenefit !== undefined && deathBenefit.guarantee === undefined;
  if (guarantee === undefined && (isLevel || moves(base) || (shares && moves(deathBenefit.base)))) {
    const wanted = isLevel ? 'what is still to be withdrawn' : "today's base";
    throw new InputError(
      `the contract is in force, so its guarantee may have left the premium; give ${wanted} as guarantee`,
    );
  }
  const kindOf = ({ base = 'return-of-premium', rollUpRate = 0 }: BaseTerms): string => `${base} ${rollUpRate}`;
  // Withdrawals lower the death base and the balance alike, and leave a lifetime base as it is.
  const standIn = benefit.balance === undefined ? terms : {};
  const isLifelong = withdraws(benefit) && !isLevel && benefit.balance === undefined;
  if (shares && (isLifelong || kindOf(deathBenefit) !== kindOf(standIn))) {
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

/** The term in years. A rounded one, such as 1.42, is whole months if it ends on an anniversary. */
export function termOf(terms: Terms): number {
  const years = termInYears(terms);
  const months = wholeMonthsIn(years);
  const { monthsToAnniversary = 12 } = terms;
  return months !== undefined && monthsToAnniversary < 12 && months % 12 === monthsToAnniversary ? months / 12 : years;
}

/** The term of a rider with regular dates, which must be whole months. */
export function monthsOf(type: string, terms: Terms): number {
  const months = wholeMonthsIn(termInYears(terms));
  if (months !== undefined) return months;
  throw new InputError(`the term of a ${type} must be a whole number of months; give it as months`, { key: 'years' });
}

/** Dates `monthsApart` that end on `months`, from the first one that lies beyond `after` months. */
export function datesBackFrom(months: number, monthsApart: number, after = 0): NonNullable<Benefit['dates']> {
  return { first: months - monthsApart * (Math.ceil((months - after) / monthsApart) - 1), monthsApart };
}

/** The whole months until a life of `age` is `later` years old. */
export const monthsUntil = (age: number, later: number): number => Math.floor(12 * (later - age + roundingOf(age)));

/** An empty account counts as this share of its guarantee, since amounts are stored as multiples of the account. */
const EMPTY_ACCOUNT = 1e-12;

/** `oldestAge` is the last that the contract's mortality has. Gives the term in years too, exactly as declared. */
export function contractOf(
  rider: AnyRider,
  terms: Terms,
  spot: number,
  oldestAge?: number,
): { readonly contract: Contract; readonly years: number } {
  const { premium = spot, guarantee = premium, deathBenefit, age } = terms;
  checkAmounts(terms, spot);
  const isInForce = !isIssuedToday(terms) || hasMoved(terms);
  // The insurer goes on paying the withdrawals of an empty account.
  const account = terms.account === 0 ? EMPTY_ACCOUNT * guarantee : (terms.account ?? premium);
  if (account === 0) {
    throw new InputError('the account and the guarantee are both 0, so the contract has ended', { key: 'account' });
  }
  const { years, ...benefit } = rider.declare(terms as never, { account, guarantee, isInForce, oldestAge });
  if (isInForce) checkInForce(terms, benefit);
  const amounts = {
    account,
    age,
    policyYear: terms.policyYear,
    premium: terms.premium ?? (isInForce ? undefined : (terms.account ?? premium)),
  };
  const own = baseOf({ ...terms, guarantee }, amounts, []);
  const deathGuarantee =
    deathBenefit?.guarantee ?? (benefit.balance === undefined ? guarantee : benefit.balance * account);
  const death = deathBenefit && baseOf({ ...deathBenefit, guarantee: deathGuarantee }, amounts, ['deathBenefit']);
  const contract = {
    rider: rider.type,
    account,
    months: wholeSteps(years, 12) ?? 12 * years,
    fee: terms.fee ?? 0,
    otherFee: terms.otherFee ?? 0,
    baseFee: terms.baseFee ?? 0,
    age,
    monthsToAnniversary: terms.monthsToAnniversary ?? 12,
    policyYear: terms.policyYear ?? 1,
    base: rider.part ? own : undefined,
    death: rider.part ? death : own,
    ...benefit,
  };
  return { contract, years };
}
