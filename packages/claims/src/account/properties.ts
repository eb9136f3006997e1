import { ASSET_PROPERTY } from '@longhedge/core';
import { TERM_PROPERTIES } from '../term.js';
import { BASES } from './contract.js';
import { FUND, type Fund } from './fund.js';
import { checkLapse, LAPSE, type Lapse } from './lapse.js';
import { MORTALITY } from './mortality.js';
import type { Assumptions } from './run-off.js';

const MONEY = { type: 'number', minimum: 1e-6, maximum: 1e13 } as const;
const TIMES_A_YEAR = [1, 2, 3, 4, 6, 12] as const;

export const BASE_PROPERTIES = {
  base: {
    type: 'string',
    enum: BASES,
    description: 'How the guarantee moves: not at all, up by `rollUpRate`, or up to the account on each anniversary.',
    default: 'return-of-premium',
  },
  rollUpRate: {
    type: 'number',
    description: 'The yearly growth of a roll-up base, as a decimal that compounds once a year.',
    minimum: 0,
    maximum: 0.2,
  },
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

/** What every contract has. */
export const CONTRACT_PROPERTIES = {
  ...TERM_PROPERTIES,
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
