import { ASSET_PROPERTY } from '@longhedge/core';
import { FUND, type Fund } from './fund.js';
import { checkLapse, LAPSE, type Lapse } from './lapse.js';
import { MORTALITY } from './mortality.js';
import type { Assumptions } from './run-off.js';
import { BASES } from './terms.js';

export const MONEY = { type: 'number', minimum: 1e-6, maximum: 1e13 } as const;
const TIMES_A_YEAR = [1, 2, 3, 4, 6, 12] as const;

const YEARLY_FEE = { type: 'number', minimum: 0, maximum: 0.2, usual: [0, 0.1] } as const;

export const BASE = {
  type: 'string',
  enum: BASES,
  description:
    'How the guarantee moves: not at all, up by `rollUpRate`, up to the account on each anniversary, or as the ' +
    'greater of those two.',
} as const;

export const BASE_PROPERTIES = {
  base: { ...BASE, default: 'return-of-premium' },
  rollUpRate: {
    type: 'number',
    description: 'The yearly growth of a roll-up base, as a decimal that compounds once a year.',
    minimum: 0,
    maximum: 0.2,
  },
  baseCap: {
    type: 'number',
    description: 'The most that a base rises to, as a multiple of the premium.',
    minimum: 1,
    maximum: 10,
  },
  baseLastAge: { type: 'number', description: 'The age after which a base no longer rises.', minimum: 1, maximum: 130 },
} as const;

export const DEATH_BENEFIT = {
  type: 'object',
  description: 'A guaranteed minimum death benefit on the same account. It needs `mortality` and `age`.',
  properties: {
    ...BASE_PROPERTIES,
    guarantee: {
      ...MONEY,
      description:
        "Today's base of the death benefit, in money. Default: the contract's guarantee, if new or of the same base.",
    },
  },
} as const;

export const WITHDRAWALS_PER_YEAR = {
  type: 'integer',
  enum: TIMES_A_YEAR,
  description: 'The number of withdrawals in a year. The last falls on the maturity.',
  default: 1,
} as const;

export const LAST_AGE = {
  type: 'number',
  description: 'The last age at which a payment is made. Default: the last of the table of mortality, or 120 by a law.',
  minimum: 1,
  maximum: 130,
} as const;

/** What every contract has, beside its term. */
export const CONTRACT_PROPERTIES = {
  premium: { ...MONEY, description: "The single premium, in money. Default: the market's spot." },
  account: { ...MONEY, description: "Today's account value, in money. Default: the premium." },
  guarantee: {
    ...MONEY,
    description: "Today's guarantee base, in money; for a gmwb, what is still to be withdrawn. Default: the premium.",
  },
  fee: {
    type: 'number',
    description:
      "The yearly rate that is taken continuously from the account, as a decimal. It is the insurer's income.",
    minimum: 0,
    maximum: 1,
    default: 0,
    usual: [0, 0.1],
  },
  otherFee: {
    ...YEARLY_FEE,
    description: 'A yearly rate that is taken from the account beside `fee`, and goes to others than the hedger.',
  },
  baseFee: {
    ...YEARLY_FEE,
    description:
      "A yearly share of the base, taken on each date as far as the account goes. It is the insurer's income.",
  },
  age: { type: 'number', description: "The policyholder's age today, in years.", minimum: 0, maximum: 130 },
  monthsToAnniversary: {
    type: 'integer',
    description: 'The months from today to the next anniversary.',
    minimum: 1,
    maximum: 12,
    default: 12,
  },
  policyYear: {
    type: 'integer',
    description: 'The policy year that today lies in, from 1. Lapses, surrender charges and select mortality use it.',
    minimum: 1,
    maximum: 130,
    default: 1,
  },
} as const;

/** The account of a contract with withdrawals, which goes on when it is empty. */
export const ACCOUNT_OR_EMPTY = {
  ...CONTRACT_PROPERTIES.account,
  description: "Today's account value, in money; 0 once it is exhausted. Default: the premium.",
  minimum: 0,
} as const;

/** What the contracts of a book share. */
export const ASSUMPTION_PROPERTIES = {
  mortality: MORTALITY,
  lapse: LAPSE,
  asset: ASSET_PROPERTY,
  fund: FUND,
  settlementsPerYear: {
    type: 'integer',
    enum: TIMES_A_YEAR,
    description:
      'The dates a year on which fees, deaths and lapses are settled, beside those of withdrawals. ' +
      'Default: 4 with mortality, lapse or a fund, and otherwise 1.',
  },
} as const;

/** The keys of a single contract with a living benefit, beside its term and its rider's own. */
export const LIVING_PROPERTIES = {
  ...CONTRACT_PROPERTIES,
  ...BASE_PROPERTIES,
  deathBenefit: DEATH_BENEFIT,
  ...ASSUMPTION_PROPERTIES,
} as const;

export interface Declared {
  readonly lapse?: Lapse;
  readonly asset?: string;
  readonly fund?: Fund;
  readonly settlementsPerYear?: number;
}

/** When nobody leaves and the fund is the index, the dates of settlement change no value, so one a year will do. */
export function assumptionsOf({ lapse, fund, settlementsPerYear }: Declared, mortal: boolean): Assumptions {
  checkLapse(lapse);
  return { lapse, settlementsPerYear: settlementsPerYear ?? (mortal || lapse || fund ? 4 : 1) };
}
