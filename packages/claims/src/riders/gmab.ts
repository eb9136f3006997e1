import { defineClaim, InputError } from '@longhedge/core';
import { contractClaim, loadContract } from '../account/contract-claim.js';
import { MATURITY_BENEFITS } from '../account/parts.js';
import { LIVING_PROPERTIES } from '../account/properties.js';
import { defineRider, positive } from '../account/rider.js';
import { monthsOf } from '../account/terms.js';
import { inMonths, TERM_PROPERTIES } from '../term.js';

const YEARS = { type: 'number', minimum: 0.08, maximum: 100 } as const;

export const gmabRider = defineRider({
  type: 'gmab',
  properties: {
    renewalYears: { ...YEARS, description: 'The length of each further term. Default: that of the first, from issue.' },
    horizonYears: {
      ...YEARS,
      description: 'The years from today to the last top-up, which cuts a term short. Default: after one renewal.',
    },
  },
  part: MATURITY_BENEFITS,
  resetsBase: true,
  declare(terms) {
    const { policyYear = 1, monthsToAnniversary = 12 } = terms;
    const first = monthsOf('gmab', terms);
    const monthsApart = inMonths(terms, 'renewalYears') ?? first + 12 * policyYear - monthsToAnniversary;
    const months = Math.max(inMonths(terms, 'horizonYears') ?? first + monthsApart, first);
    if (months > 1200) throw new InputError('the renewal would end beyond 100 years; give horizonYears');
    return { years: months / 12, dates: { first, monthsApart } };
  },
  onDate({ count, base, account, benefit, lasts }) {
    for (let p = 0; p < count; p++) {
      benefit[p] = positive(base[p] - account[p]);
      if (!lasts) continue;
      base[p] = account[p] += benefit[p];
    }
  },
  features: ({ dates }) => (dates ? [dates.first / 48, dates.monthsApart / 72] : []),
});

/** A guaranteed minimum accumulation benefit: each term ends in a top-up to the base, and the next starts from there. */
export const gmab = defineClaim({
  type: 'gmab',
  description: 'A variable annuity that tops its account up to a guarantee at the end of a term, and then renews it.',
  supports: ['random-rates', 'dividends'],
  schema: { properties: { ...TERM_PROPERTIES, ...gmabRider.properties, ...LIVING_PROPERTIES } },
  load: loadContract,
  create: (parameters, context) => contractClaim(gmabRider, parameters, context),
});
