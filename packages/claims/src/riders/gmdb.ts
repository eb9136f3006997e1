import { defineClaim } from '@longhedge/core';
import { contractClaim, loadContract } from '../account/contract-claim.js';
import { ASSUMPTION_PROPERTIES, BASE_PROPERTIES, CONTRACT_PROPERTIES } from '../account/properties.js';
import { defineRider } from '../account/rider.js';
import { termOf } from '../account/terms.js';
import { TERM_PROPERTIES } from '../term.js';

export const gmdbRider = defineRider({ type: 'gmdb', properties: {}, declare: (terms) => ({ years: termOf(terms) }) });

/** A guaranteed minimum death benefit: max(base − account, 0) for each death within the term. */
export const gmdb = defineClaim({
  type: 'gmdb',
  description: 'A variable annuity that tops its account up to a guarantee on death, in return for a fee.',
  supports: ['random-rates', 'dividends'],
  schema: { properties: { ...TERM_PROPERTIES, ...CONTRACT_PROPERTIES, ...BASE_PROPERTIES, ...ASSUMPTION_PROPERTIES } },
  load: loadContract,
  create: (parameters, context) => contractClaim(gmdbRider, parameters, context),
});
