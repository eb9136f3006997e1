import { defineClaim } from '@longhedge/core';
import { contractClaim, loadContract } from './account/contract-claim.js';
import {
  ASSUMPTION_PROPERTIES,
  CONTRACT_PROPERTIES,
  DEATH_BENEFIT,
  WITHDRAWALS_PER_YEAR,
} from './account/properties.js';

/** A guaranteed minimum withdrawal benefit: max(withdrawal − account, 0) on each date of withdrawal. */
export const gmwb = defineClaim({
  type: 'gmwb',
  description: 'A variable annuity whose level withdrawals return the premium, even once the account is empty.',
  supports: ['random-rates', 'dividends'],
  schema: {
    properties: {
      ...CONTRACT_PROPERTIES,
      account: {
        ...CONTRACT_PROPERTIES.account,
        description: "Today's account value, in money; 0 once it is exhausted. Default: the premium.",
        minimum: 0,
      },
      withdrawalsPerYear: WITHDRAWALS_PER_YEAR,
      deathBenefit: DEATH_BENEFIT,
      ...ASSUMPTION_PROPERTIES,
    },
  },
  load: loadContract,
  create: (parameters, context) => contractClaim('gmwb', parameters, context),
});
