import { InputError } from '@longhedge/core';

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

export function termInYears({ years, months }: { readonly years?: number; readonly months?: number }): number {
  if (years !== undefined && months !== undefined) {
    throw new InputError('the term is given twice; keep either years or months', { key: 'months' });
  }
  if (years !== undefined) return years;
  if (months !== undefined) return months / 12;
  throw new InputError('the claim has no term; give either years or months');
}
