import { defineClaim } from '@longhedge/core';
import { contractClaim, loadContract } from '../account/contract-claim.js';
import { MATURITY_BENEFITS } from '../account/parts.js';
import { LIVING_PROPERTIES } from '../account/properties.js';
import { defineRider, positive } from '../account/rider.js';
import { termOf } from '../account/terms.js';
import { TERM_PROPERTIES } from '../term.js';

export const gmmbRider = defineRider({
  type: 'gmmb',
  properties: {},
  part: MATURITY_BENEFITS,
  declare: (terms) => ({ years: termOf(terms) }),
  atMaturity({ count, base, account, benefit }) {
    for (let p = 0; p < count; p++) benefit[p] = positive(base[p] - account[p]);
  },
});

/** A guaranteed minimum maturity benefit: max(base − account, 0) at maturity, to those still in force. */
export const gmmb = defineClaim({
  type: 'gmmb',
  description: 'A variable annuity that tops its account up to a guarantee at maturity, in return for a fee.',
  supports: ['random-rates', 'dividends'],
  schema: { properties: { ...TERM_PROPERTIES, ...LIVING_PROPERTIES } },
  load: loadContract,
  create: (parameters, context) => contractClaim(gmmbRider, parameters, context),
});
