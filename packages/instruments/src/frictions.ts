import { InputError, type Instrument } from '@longhedge/core';

/** The parameters that every instrument has. */
export const FRICTION_PROPERTIES = {
  cost: {
    type: 'number',
    description: 'The cost of a trade, as a share of the value traded: 0.001 is 0.1%.',
    minimum: 0,
    exclusiveMaximum: 1,
    default: 0,
  },
  limits: {
    type: 'array',
    description: 'The least and the most units that may be held, as [least, most]. Unlimited when left out.',
    items: { type: 'number', minimum: -1e12, maximum: 1e12 },
    minItems: 2,
    maxItems: 2,
  },
  symbol: {
    type: 'string',
    description: 'Its name in a file of holdings, or the root of its symbols, such as ES for ESH4.',
    minLength: 1,
    maxLength: 60,
  },
  multiplier: {
    type: 'number',
    description:
      'The units in one contract, for holdings and orders: 50 for a future on 50 times the index. Default: 1.',
    minimum: 1e-6,
    maximum: 1e9,
  },
} as const;

export interface Frictions extends Pick<Instrument, 'symbol' | 'multiplier'> {
  readonly cost: number;
  readonly limits?: readonly number[];
}

export function frictions({ cost, limits, symbol, multiplier }: Frictions): Pick<Instrument, keyof Frictions> {
  const always = { cost, ...(symbol && { symbol }), ...(multiplier && { multiplier }) };
  if (limits === undefined) return always;
  const [least, most] = limits;
  if (least > most) {
    throw new InputError(`limits are [least, most], but ${least} is more than ${most}`, { key: 'limits' });
  }
  return { ...always, limits: [least, most] };
}
