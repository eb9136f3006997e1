import { defineClaim } from '@longhedge/core';
import { contractClaim, loadContract } from './account/contract-claim.js';
import { ASSUMPTION_PROPERTIES, BASE_PROPERTIES, CONTRACT_PROPERTIES, DEATH_BENEFIT } from './account/properties.js';

/** A guaranteed minimum maturity benefit: max(base − account, 0) at maturity, to those still in force. */
export const gmmb = defineClaim({
  type: 'gmmb',
  description: 'A variable annuity that tops its account up to a guarantee at maturity, in return for a fee.',
  supports: ['random-rates', 'dividends'],
  schema: {
    properties: { ...CONTRACT_PROPERTIES, ...BASE_PROPERTIES, deathBenefit: DEATH_BENEFIT, ...ASSUMPTION_PROPERTIES },
  },
  load: loadContract,
  create: (parameters, context) => contractClaim('gmmb', parameters, context),
});
