import { defineClaim, InputError } from '@longhedge/core';
import { contractClaim, loadContract } from '../account/contract-claim.js';
import { agesOf } from '../account/lifetime.js';
import { LAST_AGE, LIVING_PROPERTIES } from '../account/properties.js';
import { defineRider, positive } from '../account/rider.js';
import { monthsUntil, termOf } from '../account/terms.js';
import { TERM_PROPERTIES } from '../term.js';

export const gmibRider = defineRider({
  type: 'gmib',
  properties: {
    incomeRate: {
      type: 'number',
      description: 'The yearly income for life that each 1 of base buys at maturity. Give this or `annuityInterest`.',
      minimum: 1e-4,
      maximum: 1,
      usual: [0, 0.2],
    },
    annuityInterest: {
      type: 'number',
      description: "The interest, compounded yearly, at which the base buys the income under the contract's mortality.",
      minimum: 1e-4,
      maximum: 0.2,
    },
    lastAge: LAST_AGE,
  },
  part: 'income-benefits',
  declare(terms, standing) {
    const [{ incomeRate = 0, annuityInterest = 0 }, years] = [terms, termOf(terms)];
    const { age, lastAge } = agesOf('gmib', terms, standing);
    if (incomeRate > 0 === annuityInterest > 0) {
      throw new InputError('give either incomeRate or annuityInterest', { key: 'incomeRate' });
    }
    if (monthsUntil(age, lastAge) < 12 * (years + 1) - 1e-6) {
      throw new InputError(`no income would be paid by the last age, ${lastAge}`, { key: 'lastAge' });
    }
    return { years, lastAge, own: { incomeRate, annuityInterest } };
  },
  annuity(alive, { incomeRate, annuityInterest }) {
    const cost = alive.reduce((sum, share, year) => sum + share / (1 + annuityInterest) ** (year + 1), 0);
    return alive.map((share) => share * (incomeRate || 1 / (cost || 1)));
  },
  atMaturity({ count, base, account, benefit, annuity }) {
    const values = annuity();
    for (let p = 0; p < count; p++) benefit[p] = positive(base[p] * values[p] - account[p]);
  },
});

/** A guaranteed minimum income benefit: max(base × incomeRate × a − account, 0) at maturity, with a life annuity a. */
export const gmib = defineClaim({
  type: 'gmib',
  description: 'A variable annuity whose base can buy an income for life at maturity, on terms that are fixed today.',
  supports: ['random-rates', 'dividends'],
  schema: { properties: { ...TERM_PROPERTIES, ...gmibRider.properties, ...LIVING_PROPERTIES } },
  load: loadContract,
  create: (parameters, context) => contractClaim(gmibRider, parameters, context),
});
