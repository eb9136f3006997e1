import { defineClaim, InputError } from '@longhedge/core';
import { contractClaim, loadContract } from '../account/contract-claim.js';
import { agesOf } from '../account/lifetime.js';
import { ACCOUNT_OR_EMPTY, LAST_AGE, LIVING_PROPERTIES, WITHDRAWALS_PER_YEAR } from '../account/properties.js';
import { defineRider } from '../account/rider.js';
import { datesBackFrom, monthsUntil } from '../account/terms.js';

const RATE = { type: 'number', minimum: 1e-4, maximum: 1 } as const;

/** The rate of the highest age that a life of `age` has reached after `months`. */
function rateAt(rates: Readonly<Record<string, unknown>>, age: number, months: number): number {
  const ages = Object.keys(rates).sort((a, b) => Number(a) - Number(b));
  const stray = ages.find((from) => !(Number(from) >= 0));
  if (stray !== undefined) throw new InputError(`"${stray}" is no age`, { key: 'withdrawalRate' });
  const reached = ages.findLast((from) => 12 * (Number(from) - age) < months + 0.11);
  if (reached !== undefined) return rates[reached] as number;
  const cause = `withdrawals start at the age of ${Number((age + months / 12).toFixed(2))}, and the rates at ${ages[0]}`;
  throw new InputError(`${cause}; give a rate for that age, or waitingYears`, { key: 'withdrawalRate' });
}

export const glwbRider = defineRider({
  type: 'glwb',
  properties: {
    withdrawalRate: {
      ...RATE,
      type: ['number', 'object'],
      description:
        'The share of the base that may be withdrawn in a year, or such shares by the age from which each holds: ' +
        '{ 60: 0.04, 65: 0.05 }. The age at the first withdrawal fixes it for life.',
      usual: [0, 0.15],
      additionalProperties: RATE,
      minProperties: 1,
      maxProperties: 130,
    },
    withdrawalsPerYear: { ...WITHDRAWALS_PER_YEAR, description: 'The number of withdrawals in a year.' },
    waitingYears: {
      type: 'number',
      description: 'The years from today in which nothing is withdrawn. Default: 0.',
      minimum: 0,
      maximum: 100,
    },
    utilisation: {
      type: 'number',
      description: 'The share of the allowance that is really withdrawn. Default: 1.',
      minimum: 0,
      maximum: 1,
    },
    lastAge: LAST_AGE,
  },
  part: 'withdrawal-benefits',
  isLifelong: true,
  declare(terms, standing) {
    const {
      withdrawalRate,
      withdrawalsPerYear = 1,
      waitingYears = 0,
      utilisation = 1,
      monthsToAnniversary = 12,
    } = terms;
    const { age, lastAge } = agesOf('glwb', terms, standing);
    if (withdrawalRate === undefined)
      throw new InputError('a glwb needs its withdrawalRate', { key: 'withdrawalRate' });
    const [apart, most, waiting] = [12 / withdrawalsPerYear, monthsUntil(age, lastAge), Math.round(12 * waitingYears)];
    const months = monthsToAnniversary + apart * Math.floor((most - monthsToAnniversary) / apart);
    if (months <= waiting) {
      const key = months > 0 ? 'waitingYears' : terms.lastAge === undefined ? 'age' : 'lastAge';
      throw new InputError(`a life aged ${age} would make no withdrawal by the last age, ${lastAge}`, { key });
    }
    if (
      typeof withdrawalRate === 'object' &&
      (terms.policyYear ?? 1) > 1 &&
      (terms.waitingYears === undefined || terms.account === 0)
    ) {
      const advice = 'give its own withdrawalRate, or waitingYears if it has withdrawn nothing yet, which may be 0';
      throw new InputError(`the contract is in force, so an earlier age may have fixed its rate; ${advice}`);
    }
    const dates = datesBackFrom(months, apart, waiting);
    const rate = typeof withdrawalRate === 'number' ? withdrawalRate : rateAt(withdrawalRate, age, dates.first);
    return { years: months / 12, dates, withdrawalRate: (utilisation * rate) / withdrawalsPerYear };
  },
});

/** A guaranteed lifetime withdrawal benefit: max(withdrawal − account, 0) on each date of withdrawal, for life. */
export const glwb = defineClaim({
  type: 'glwb',
  description:
    'A variable annuity that lets its holder withdraw a share of a base for life, even once the account is empty.',
  supports: ['random-rates', 'dividends'],
  schema: {
    properties: { ...glwbRider.properties, ...LIVING_PROPERTIES, account: ACCOUNT_OR_EMPTY },
    required: ['withdrawalRate'],
  },
  load: loadContract,
  create: (parameters, context) => contractClaim(glwbRider, parameters, context),
});
