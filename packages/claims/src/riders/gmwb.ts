import { defineClaim, InputError } from '@longhedge/core';
import { contractClaim, loadContract } from '../account/contract-claim.js';
import { ACCOUNT_OR_EMPTY, BASE, LIVING_PROPERTIES, MONEY, WITHDRAWALS_PER_YEAR } from '../account/properties.js';
import { defineRider, positive } from '../account/rider.js';
import { datesBackFrom, monthsOf, moves } from '../account/terms.js';
import { TERM_PROPERTIES } from '../term.js';

export const gmwbRider = defineRider({
  type: 'gmwb',
  properties: {
    withdrawalsPerYear: WITHDRAWALS_PER_YEAR,
    withdrawalRate: {
      type: 'number',
      description: 'In place of level withdrawals: the share of the base that is withdrawn in a year.',
      minimum: 1e-4,
      maximum: 1,
    },
    withdrawalBalance: {
      ...MONEY,
      minimum: 0,
      description: "Beside `withdrawalRate`: what is still to be withdrawn, in money. Default: a new contract's base.",
    },
  },
  part: 'withdrawal-benefits',
  declare(terms, { account, guarantee, isInForce }) {
    const { withdrawalsPerYear = 1, withdrawalRate, withdrawalBalance, base } = terms;
    const months = monthsOf('gmwb', terms);
    const dates = datesBackFrom(months, 12 / withdrawalsPerYear);
    if (withdrawalRate === undefined) {
      if (moves(base)) {
        throw new InputError(`the withdrawals of a gmwb have no ${base} base without a withdrawalRate`, {
          key: 'base',
        });
      }
      if (withdrawalBalance !== undefined)
        throw new InputError('it needs a withdrawalRate', { key: 'withdrawalBalance' });
      return { years: months / 12, dates, withdrawal: guarantee / account / Math.ceil(months / dates.monthsApart) };
    }
    if (isInForce && withdrawalBalance === undefined) {
      throw new InputError('the contract is in force; give what is still to be withdrawn as withdrawalBalance');
    }
    const balance = (withdrawalBalance ?? guarantee) / account;
    return { years: months / 12, dates, withdrawalRate: withdrawalRate / withdrawalsPerYear, balance };
  },
  atMaturity({ count, balance, account, benefit }) {
    for (let p = 0; p < count; p++) benefit[p] = positive(balance[p] - account[p]);
  },
});

/** A guaranteed minimum withdrawal benefit: max(withdrawal − account, 0) on each date of withdrawal. */
export const gmwb = defineClaim({
  type: 'gmwb',
  description: 'A variable annuity whose withdrawals return the premium, even once the account is empty.',
  supports: ['random-rates', 'dividends'],
  schema: {
    properties: {
      ...TERM_PROPERTIES,
      ...LIVING_PROPERTIES,
      account: ACCOUNT_OR_EMPTY,
      base: BASE,
      ...gmwbRider.properties,
    },
  },
  load: loadContract,
  create: (parameters, context) => contractClaim(gmwbRider, parameters, context),
});
