import { InputError } from '@longhedge/core';
import type { OptionTerms } from '../jump-diffusion/option-price.js';

/** The parameters of a lognormal price. The bounds let a percentage through, so that it gets the warning of `usual`. */
export const DIFFUSION_PROPERTIES = {
  spot: {
    type: 'number',
    description: "Today's price of the underlying, in money.",
    minimum: 1e-9,
    maximum: 1e12,
    default: 100,
  },
  rate: {
    type: 'number',
    description: 'The risk-free rate, a yearly decimal, continuously compounded: 0.03 is 3%.',
    minimum: -100,
    maximum: 100,
    usual: [-0.05, 0.25],
  },
  drift: {
    type: 'number',
    description: 'The real-world growth of the expected price, a yearly decimal, continuously compounded.',
    minimum: -100,
    maximum: 100,
    usual: [-0.5, 0.5],
  },
  volatility: {
    type: 'number',
    description: 'The volatility of the diffusion, a yearly decimal: 0.15 is 15%.',
    minimum: 0,
    maximum: 100,
    usual: [0, 1],
  },
} as const;

export const LONG_RUN_VARIANCE = {
  type: 'number',
  description: 'The level that the variance reverts to, a yearly decimal: 0.04 is a volatility of 20%.',
  minimum: 1e-6,
  maximum: 4,
  usual: [0, 1],
} as const;

/** The clock of a model that moves in steps. */
export const STEPS_PER_YEAR = {
  type: 'integer',
  description: "The model's steps a year: 12 for parameters fitted to monthly returns, 252 for daily ones.",
  minimum: 1,
  maximum: 366,
} as const;

type Bounds = Readonly<Record<string, { readonly minimum: number; readonly maximum: number }>>;

/** A plain function has no way to warn, so it refuses what is surely a percentage. */
const OPTION_BOUNDS: Bounds = {
  spot: DIFFUSION_PROPERTIES.spot,
  strike: { minimum: 0, maximum: DIFFUSION_PROPERTIES.spot.maximum },
  years: { minimum: 0, maximum: 100 },
  rate: { minimum: -1, maximum: 1 },
  volatility: { minimum: 0, maximum: 5 },
};

/** Holds the arguments of a plain pricing function to their bounds. */
export function checkOption(option: OptionTerms, modelBounds: Bounds = {}): void {
  const values: Readonly<Record<string, unknown>> = option;
  if (values.right !== 'call' && values.right !== 'put') {
    throw new InputError(`right must be call or put, but is ${JSON.stringify(values.right)}`, { key: 'right' });
  }
  for (const [key, { minimum, maximum }] of Object.entries({ ...OPTION_BOUNDS, ...modelBounds })) {
    const value = values[key];
    if (typeof value === 'number' && value >= minimum && value <= maximum) continue;
    const shown = typeof value === 'string' ? JSON.stringify(value) : String(value);
    throw new InputError(`${key} must be a number from ${minimum} to ${maximum}, but is ${shown}`, { key });
  }
}
