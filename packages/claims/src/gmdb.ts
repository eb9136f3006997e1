import { defineClaim } from '@longhedge/core';
import { contractClaim, loadContract } from './account/contract-claim.js';
import { ASSUMPTION_PROPERTIES, BASE_PROPERTIES, CONTRACT_PROPERTIES } from './account/properties.js';

/** A guaranteed minimum death benefit: max(base − account, 0) for each death within the term. */
export const gmdb = defineClaim({
  type: 'gmdb',
  description: 'A variable annuity that tops its account up to a guarantee on death, in return for a fee.',
  supports: ['random-rates', 'dividends'],
  schema: { properties: { ...CONTRACT_PROPERTIES, ...BASE_PROPERTIES, ...ASSUMPTION_PROPERTIES } },
  load: loadContract,
  create: (parameters, context) => contractClaim('gmdb', parameters, context),
});
