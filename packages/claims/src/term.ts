import { InputError } from '@longhedge/core';
import { decimalsOf, wholeMonthsIn } from './rounding.js';

/** The two ways to give a claim's term. */
export const TERM_PROPERTIES = {
  years: {
    type: 'number',
    description: 'The term, in years. Give this or `months`.',
    exclusiveMinimum: 0,
    maximum: 100,
  },
  months: {
    type: 'integer',
    description: 'The term, in months. Give this or `years`.',
    minimum: 1,
    maximum: 1200,
  },
} as const;

/** Whole months that are written to three decimals or more, such as 0.583, are exact. Two may mean 0.08 = 20 / 250. */
export function termInYears({ years, months }: { readonly years?: number; readonly months?: number }): number {
  if (years !== undefined && months !== undefined) {
    throw new InputError('the term is given twice; keep either years or months', { key: 'months' });
  }
  if (years !== undefined) {
    const whole = wholeMonthsIn(years);
    const lastDigit = 10 ** -decimalsOf(years);
    return whole !== undefined && lastDigit < 0.005 && Math.abs(years - whole / 12) < lastDigit / 2
      ? whole / 12
      : years;
  }
  if (months !== undefined) return months / 12;
  throw new InputError('the claim has no term; give either years or months');
}

/** A span that `terms` may give in years under `key`, in whole months. */
export function inMonths<Key extends string>(terms: Partial<Record<Key, number>>, key: Key): number | undefined {
  const years = terms[key];
  const months = years && wholeMonthsIn(years);
  if (years === undefined || months) return months;
  throw new InputError(`${years} years is not a whole number of months`, { key });
}
