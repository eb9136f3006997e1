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
} as const;

export interface Frictions {
  readonly cost: number;
  readonly limits?: readonly number[];
}

export function frictions({ cost, limits }: Frictions): Pick<Instrument, 'cost' | 'limits'> {
  if (limits === undefined) return { cost };
  const [least, most] = limits;
  if (least > most) {
    throw new InputError(`limits are [least, most], but ${least} is more than ${most}`, { key: 'limits' });
  }
  return { cost, limits: [least, most] };
}
