import type { ParametersOf } from '@longhedge/core';
import { CURVE_PROPERTIES, DIVIDEND_PROPERTIES, PRICE_PROPERTIES, VOLATILITY_PROPERTIES } from '@longhedge/data';

const FILE = { description: 'The file: CSV, TSV or xlsx.', type: 'string', minLength: 1 } as const;
const MONTH = { type: 'string', pattern: '^\\d{4}-(0[1-9]|1[0-2])$' } as const;

const without = <T extends object, Key extends keyof T>(all: T, ...keys: Key[]): Omit<T, Key> =>
  Object.fromEntries(Object.entries(all).filter(([key]) => !keys.includes(key as Key))) as Omit<T, Key>;

/** What an asset may have beside its prices. */
const SERIES = {
  dividends: {
    description:
      "A history of the asset's yearly dividends, which its prices must leave out. Left out, the model's yield.",
    type: 'object',
    properties: { file: FILE, ...DIVIDEND_PROPERTIES },
    required: ['file'],
  },
  volatility: {
    description:
      "A history of the asset's 30-day implied volatility, such as the VIX. Left out, options are the model's.",
    type: 'object',
    properties: { file: FILE, ...VOLATILITY_PROPERTIES },
    required: ['file'],
  },
} as const;

const ASSET = {
  type: 'object',
  properties: {
    file: { ...FILE, description: "The asset's price history; by default the step's file." },
    ...without(PRICE_PROPERTIES, 'from', 'to'),
    ...SERIES,
  },
  additionalProperties: false,
} as const;

export const BACKTEST_SCHEMA = {
  properties: {
    file: { ...FILE, description: 'The price history: CSV, TSV or xlsx.' },
    ...PRICE_PROPERTIES,
    starts: {
      description: 'The dates on which a contract begins: all of them, or the first of each month or year.',
      enum: ['all', 'monthly', 'yearly'],
      default: 'all',
    },
    baselines: {
      description: "The types of the baselines to run too, with the run's instruments and capital.",
      type: 'array',
      items: { type: 'string' },
      uniqueItems: true,
      maxItems: 20,
      names: 'policy',
      default: ['none', 'delta'],
    },
    ...SERIES,
    assets: {
      description:
        "For an economy of several assets: how to read each one's prices, dividends and volatility, by its name. One " +
        'that shares a file and names no column takes the column or the symbol with its own name.',
      type: 'object',
      additionalProperties: ASSET,
      minProperties: 1,
      maxProperties: 50,
    },
    curves: {
      description: "A history of yield curves, for cash and for the instruments' prices. Left out, the model's curve.",
      type: 'object',
      properties: { file: FILE, ...without(CURVE_PROPERTIES, 'date') },
      required: ['file'],
    },
    rateTenor: {
      description:
        'The tenor in years whose real zero rate sets the state of the model of rates. Left out, the remaining term, ' +
        'kept from 1 to 10 years.',
      type: 'number',
      minimum: 0.01,
      maximum: 100,
    },
    crises: {
      description:
        'By name, the spans of months whose hedge effectiveness is reported apart. Left out, September to November 2008.',
      type: 'object',
      additionalProperties: {
        type: 'object',
        properties: {
          from: { ...MONTH, description: 'Its first month, as YYYY-MM.' },
          to: { ...MONTH, description: 'Its last month, as YYYY-MM.' },
        },
        required: ['from', 'to'],
        additionalProperties: false,
      },
      maxProperties: 20,
    },
  },
  required: ['file'],
} as const;

export type BacktestParameters = ParametersOf<typeof BACKTEST_SCHEMA>;
export type AssetParameters = ParametersOf<typeof ASSET>;
