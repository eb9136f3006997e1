import { defineMarket, InputError, type OptionQuote } from '@longhedge/core';
import { calibrationOf, NORMAL_JUMP_RANGES, VOLATILITY_RANGE } from '../calibration/ranges.js';
import type { BlackScholesOption } from '../black-scholes/black-scholes.js';
import { jumpDiffusionMarket } from '../jump-diffusion/market.js';
import { growingAt, tiltJumps, type Jumps } from '../jump-diffusion/jump-diffusion.js';
import { optionPricer } from '../jump-diffusion/option-price.js';
import { checkOption, DIFFUSION_PROPERTIES } from '../shared/parameters.js';

export const JUMP_PROPERTIES = {
  jumpIntensity: {
    type: 'number',
    description: 'The real-world mean number of jumps a year.',
    minimum: 0,
    maximum: 10_000,
  },
  jumpMean: {
    type: 'number',
    description: 'The real-world mean of one jump in the log-price, a decimal: -0.2 is a fall of about 18%.',
    minimum: -5,
    maximum: 2,
  },
  jumpVolatility: {
    type: 'number',
    description: 'The standard deviation of one jump in the log-price, a decimal.',
    minimum: 0,
    maximum: 2,
  },
  riskAversion: {
    type: 'number',
    description: 'Gamma, a pure number. At 1 jumps earn no premium; below 1, falls are priced as likelier and deeper.',
    minimum: -100,
    maximum: 1,
    default: 1,
  },
} as const;

/** Parameters that pass one by one can still combine into jumps whose prices no double can hold. */
const MOST_JUMPS_A_YEAR = 100_000;
const HIGHEST_YEARLY_VOLATILITY = 10;

export function checkJumps({ intensity, mean, volatility }: Jumps, measure: string, key: string): void {
  const yearly = Math.sqrt(intensity * (mean ** 2 + volatility ** 2));
  if (intensity <= MOST_JUMPS_A_YEAR && yearly <= HIGHEST_YEARLY_VOLATILITY) return;
  throw new InputError(
    `${key} gives ${intensity.toPrecision(3)} jumps a year under the ${measure} measure, which add a yearly ` +
      `volatility of ${yearly.toPrecision(3)}; the limits are ${MOST_JUMPS_A_YEAR} and ${HIGHEST_YEARLY_VOLATILITY}`,
    { key },
  );
}

/** The pricing measure weighs a jump J by e^((γ − 1) J), which moves its mean to μ − (1 − γ) σ² and scales λ. */
export function jumpsOf(parameters: Record<keyof typeof JUMP_PROPERTIES, number>): { real: Jumps; priced: Jumps } {
  const { jumpIntensity, jumpMean, jumpVolatility, riskAversion } = parameters;
  const real = { intensity: jumpIntensity, mean: jumpMean, volatility: jumpVolatility };
  const priced = tiltJumps(real, riskAversion - 1);
  checkJumps(real, 'real-world', 'jumpIntensity');
  checkJumps(priced, 'pricing', 'riskAversion');
  return { real, priced };
}

/** The jumps are real-world ones, as in the `merton` market. `riskAversion` is 1 when left out. */
export interface MertonOption extends BlackScholesOption {
  readonly jumpIntensity: number;
  readonly jumpMean: number;
  readonly jumpVolatility: number;
  readonly riskAversion?: number;
}

/** Merton's price and delta of a European option. Throws an `InputError` for an argument out of bounds. */
export function mertonOption({
  riskAversion = JUMP_PROPERTIES.riskAversion.default,
  ...rest
}: MertonOption): OptionQuote {
  const option = { ...rest, riskAversion };
  checkOption(option, JUMP_PROPERTIES);
  return optionPricer(option.rate, growingAt(option.rate, option.volatility, jumpsOf(option).priced))(option);
}

/** Black-Scholes plus a Poisson number of normal jumps in the log-price. `drift` (α) includes the jumps. */
export const merton = defineMarket({
  type: 'merton',
  description: 'Lognormal prices with normal jumps in the log-price, and a premium for jump risk.',
  schema: {
    properties: { ...DIFFUSION_PROPERTIES, ...JUMP_PROPERTIES },
    required: ['rate', 'drift', 'volatility', 'jumpIntensity', 'jumpMean', 'jumpVolatility'],
  },
  create(parameters) {
    const { rate, drift, volatility } = parameters;
    const { real, priced } = jumpsOf(parameters);
    return jumpDiffusionMarket(parameters, growingAt(drift, volatility, real), growingAt(rate, volatility, priced));
  },
  fit: async (returns) => (await import('./fit.js')).fitMerton(returns),
  calibration: calibrationOf(VOLATILITY_RANGE, NORMAL_JUMP_RANGES),
});
