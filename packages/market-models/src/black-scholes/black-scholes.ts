import { defineMarket, type OptionQuote } from '@longhedge/core';
import { calibrationOf, VOLATILITY_RANGE } from '../calibration/ranges.js';
import { jumpDiffusionMarket } from '../jump-diffusion/market.js';
import { growingAt, NO_JUMPS } from '../jump-diffusion/jump-diffusion.js';
import { optionPricer, type OptionTerms } from '../jump-diffusion/option-price.js';
import { checkOption, DIFFUSION_PROPERTIES } from '../shared/parameters.js';

/** `rate` (continuously compounded) and `volatility` are yearly decimals. */
export interface BlackScholesOption extends OptionTerms {
  readonly rate: number;
  readonly volatility: number;
}

/** The Black-Scholes price and delta of a European option. Throws an `InputError` for an argument out of bounds. */
export function blackScholesOption(option: BlackScholesOption): OptionQuote {
  checkOption(option);
  return optionPricer(option.rate, growingAt(option.rate, option.volatility, NO_JUMPS))(option);
}

/** dS / S = μ dt + σ dW. The pricing measure has the rate in place of μ. */
export const blackScholes = defineMarket({
  type: 'black-scholes',
  description: 'Lognormal prices with a constant drift and volatility.',
  schema: { properties: DIFFUSION_PROPERTIES, required: ['rate', 'drift', 'volatility'] },
  create: ({ spot, rate, drift, volatility }) =>
    jumpDiffusionMarket({ spot, rate }, growingAt(drift, volatility, NO_JUMPS), growingAt(rate, volatility, NO_JUMPS)),
  fit: async (returns) => (await import('./fit.js')).fitBlackScholes(returns),
  calibration: calibrationOf(VOLATILITY_RANGE),
});
