import type { ParametersOf, PropertySchema } from '@longhedge/core';
import { RECORD_PROPERTIES, type RecordField } from '@longhedge/data';
import { FUND } from '../account/fund.js';
import { MORTALITY } from '../account/mortality.js';
import { ASSUMPTION_PROPERTIES, BASE_PROPERTIES, CONTRACT_PROPERTIES } from '../account/properties.js';
import { WITHDRAWALS_PER_YEAR } from '../account/properties.js';
import { BASES } from '../account/terms.js';
import { RIDERS } from '../riders/index.js';
import { TERM_PROPERTIES } from '../term.js';

export const MOST_ROWS = 1_000_000;
const MOST_GROUPS = 20_000;
export const MOST_FUND_FEE = 0.1;
export const PRODUCTS = [...RIDERS.values()].flatMap(({ type, part }) => (part ? [type, `${type}+gmdb`] : [type]));
export const DEATH_BASES = [...BASES, 'none'] as const;

/** The fields that the riders add. */
const RIDER_PROPERTIES: Readonly<Record<string, PropertySchema>> = Object.fromEntries(
  [...RIDERS.values()].flatMap(({ properties }) => Object.entries(properties)),
);

/** The fields of a model point, with their bounds and the value that each takes when the file has no column for it. */
export const FIELD_PROPERTIES = {
  ...RIDER_PROPERTIES,
  product: { type: 'string', enum: PRODUCTS, description: 'The guarantees on the account.' },
  count: {
    type: 'number',
    description: 'The number of contracts that the row stands for, or its weight.',
    minimum: 1e-9,
    maximum: 1e9,
    default: 1,
  },
  ...TERM_PROPERTIES,
  ...CONTRACT_PROPERTIES,
  premium: { ...CONTRACT_PROPERTIES.premium, description: 'The single premium of one contract, in money.' },
  fee: { ...CONTRACT_PROPERTIES.fee, maximum: 0.1 },
  ...BASE_PROPERTIES,
  deathBase: { type: 'string', enum: DEATH_BASES, description: 'The base of the death benefit. Default: `base`.' },
  deathRollUpRate: {
    ...BASE_PROPERTIES.rollUpRate,
    description: 'The yearly growth of a death benefit that rolls up, as a decimal. Default: `rollUpRate`.',
  },
  deathGuarantee: {
    ...CONTRACT_PROPERTIES.guarantee,
    description: "Today's base of the death benefit, in money. Default: `guarantee`.",
  },
  withdrawalsPerYear: WITHDRAWALS_PER_YEAR,
  class: { type: 'string', description: 'Which of `mortalityByClass` the policyholder follows.' },
} as const;

export type FieldName = keyof typeof FIELD_PROPERTIES;

/** Fields that a book need not have. An empty cell leaves one out, but for `otherFee`, which every product can pay. */
export const OPTIONAL_FIELDS = [
  'otherFee',
  'baseFee',
  'baseCap',
  'baseLastAge',
  ...Object.keys(RIDER_PROPERTIES),
].filter((name) => name !== 'withdrawalsPerYear');

export const propertyOf = (field: string): PropertySchema => FIELD_PROPERTIES[field as FieldName];

/** Its bounds tell what a number is: only money is very large, and no count of years stays within 10. */
function optionalField(name: string): [string, RecordField] {
  const most = propertyOf(name).maximum as number;
  return [
    name,
    {
      kind: most <= 10 ? 'rate' : most > 1e6 ? 'money' : 'number',
      optional: true,
      resembles: name === 'otherFee' ? ['base fee'] : [],
    },
  ];
}

export const FIELDS: Readonly<Record<string, RecordField>> = {
  id: { kind: 'id' },
  product: { kind: 'text', resembles: ['rider', 'plan', 'type'] },
  count: { kind: 'number', resembles: ['weight', 'policies', 'contracts', 'lives', 'quantity'] },
  years: { kind: 'number', resembles: ['term', 'maturity'] },
  months: { kind: 'number' },
  premium: { kind: 'money' },
  account: { kind: 'money', resembles: ['av', 'fund value'] },
  guarantee: { kind: 'money', resembles: ['gv', 'benefit base', 'guaranteed', 'sum assured'] },
  fee: { kind: 'rate', resembles: ['fees', 'charge'] },
  age: { kind: 'number', resembles: ['birth', 'dob'] },
  monthsToAnniversary: { kind: 'number', resembles: ['anniversary'] },
  policyYear: { kind: 'number', resembles: ['duration'] },
  base: { kind: 'text', resembles: ['ratchet', 'step up'] },
  rollUpRate: { kind: 'rate', resembles: ['roll up'] },
  deathBase: { kind: 'text', resembles: ['gmdb', 'death'] },
  deathRollUpRate: { kind: 'rate' },
  deathGuarantee: { kind: 'money', resembles: ['gmdb', 'death'] },
  withdrawalsPerYear: { kind: 'number', resembles: ['withdrawal', 'withdrawals', 'frequency'] },
  class: { kind: 'text', resembles: ['sex', 'gender'] },
  birthDate: { kind: 'date', optional: true, resembles: ['birth', 'dob'] },
  issueDate: { kind: 'date', optional: true },
  maturityDate: { kind: 'date', optional: true, resembles: ['maturity'] },
  valuationDate: { kind: 'date', optional: true },
  ...Object.fromEntries(OPTIONAL_FIELDS.map(optionalField)),
};

/** The date column that each term can come from. */
export const DATE_OF: Readonly<Record<string, string>> = {
  age: 'birthDate',
  policyYear: 'issueDate',
  monthsToAnniversary: 'issueDate',
  months: 'maturityDate',
  years: 'maturityDate',
};

type Undefaulted = { readonly [Name in FieldName]: Omit<(typeof FIELD_PROPERTIES)[Name], 'default'> };

/** Only what the user writes under `defaults` may fill an empty cell, so the schema must fill in nothing. */
const UNDEFAULTED = Object.fromEntries(
  Object.entries(FIELD_PROPERTIES).map(([name, property]) => [
    name,
    Object.fromEntries(Object.entries(property).filter(([keyword]) => keyword !== 'default')),
  ]),
) as Undefaulted;

const HEADERS = Object.fromEntries(
  Object.keys(FIELDS).map((name) => [name, { type: 'string', description: `The header of the column of ${name}.` }]),
) as Readonly<
  Record<
    FieldName | 'id' | `${'birth' | 'issue' | 'maturity' | 'valuation'}Date`,
    { readonly type: 'string'; readonly description: string }
  >
>;

const UNIT = {
  enum: ['decimal', 'percent', 'basis-points'],
  description: 'Whether 1.5% is 0.015, 1.5 or 150.',
} as const;

const ZERO = { enum: ['empty', 'value'], description: 'Whether 0 means "does not apply", or is a true 0.' } as const;

const RATE_UNITS = Object.fromEntries(
  Object.entries(FIELDS).flatMap(([name, { kind }]) => (kind === 'rate' ? [[name, UNIT]] : [])),
) as Readonly<Record<'fee' | 'rollUpRate' | 'deathRollUpRate', typeof UNIT>>;

const BOOK_FUND = {
  type: 'object',
  properties: {
    ...FUND.properties,
    fee: {
      type: ['number', 'string'],
      description: "The fund's own yearly fee as a decimal, or the header of its column. It is not the hedger's.",
      minimum: 0,
      maximum: MOST_FUND_FEE,
    },
  },
  additionalProperties: false,
} as const;

export type BookFund = ParametersOf<typeof BOOK_FUND>;

export const BOOK_SCHEMA = {
  properties: {
    file: { type: 'string', minLength: 1, description: `The model points: CSV or xlsx, up to ${MOST_ROWS} rows.` },
    columns: {
      type: 'object',
      description: "The file's header for each field that does not go by its own name.",
      properties: HEADERS,
    },
    defaults: {
      type: 'object',
      description: 'The value of a field where the file has no column for it, or the cell is empty.',
      properties: UNDEFAULTED,
    },
    codes: {
      type: 'object',
      description: "What the file's own codes mean.",
      properties: {
        product: {
          type: 'object',
          description: 'The product of each code, or a mapping with its `product` and other fields that it stands for.',
          additionalProperties: {
            type: ['string', 'object'],
            if: { type: 'string' },
            then: { enum: PRODUCTS },
            properties: UNDEFAULTED,
            required: ['product'],
            additionalProperties: false,
          },
        },
        base: {
          type: 'object',
          description: 'The base of each code, in the columns of `base` and `deathBase`.',
          additionalProperties: { enum: DEATH_BASES },
        },
      },
    },
    units: {
      type: 'object',
      description: 'How rates without a percent sign are written. Decimals when left out.',
      properties: { ...RATE_UNITS, fundFee: UNIT },
    },
    zeros: {
      type: 'object',
      description: 'What 0 means in a column where it could be either an empty cell or a value.',
      properties: { account: ZERO, guarantee: ZERO, deathGuarantee: ZERO, age: ZERO },
    },
    valuationDate: {
      type: 'string',
      description: 'Today, as YYYY-MM-DD, where the file has dates but no column for it.',
    },
    ...RECORD_PROPERTIES,
    ...ASSUMPTION_PROPERTIES,
    funds: {
      type: 'object',
      description: 'In place of `fund`: what each fund holds, by the header of the column that has its value.',
      additionalProperties: BOOK_FUND,
      minProperties: 1,
      maxProperties: 200,
    },
    mortalityByClass: {
      type: 'object',
      description: 'In place of `mortality`: one such block for each value of the field `class`, such as a sex.',
      additionalProperties: MORTALITY,
      minProperties: 1,
      maxProperties: 100,
    },
    groups: {
      type: 'integer',
      description: 'The most groups that model points are merged into for training. Results are for the full book.',
      minimum: 3,
      maximum: MOST_GROUPS,
      default: 64,
    },
  },
  required: ['file'],
} as const;

export type BookParameters = ParametersOf<typeof BOOK_SCHEMA>;
