import { erfc } from '@longhedge/core';
import type { OptionQuote, OptionRequest } from '@longhedge/core';
import { signOf } from '../fourier/prepared.js';
import { mixture, shareMeasure, type Component, type JumpDiffusion } from './jump-diffusion.js';
import { memoize } from '../shared/memoize.js';

/** A European option: its `strike` and the underlying's `spot` in money, and the `years` left to expiry. */
export type OptionTerms = Pick<OptionRequest, 'right' | 'strike' | 'years' | 'spot'>;

/** The probability of lying above `level` (`sign` 1) or below it (−1). A certain value on the level counts half. */
function probabilityBeyond(components: readonly Component[], level: number, sign: number): number {
  let sum = 0;
  for (const { weight, mean, deviation } of components) {
    const gap = sign * (level - mean);
    sum += weight * (gap === 0 ? 1 : erfc(gap / (Math.SQRT2 * deviation)));
  }
  return sum / 2;
}

/**
 * Prices options under the risk-neutral `law`. A call is worth S P*(S_T > K) − K e^(−rT) P(S_T > K), where P*
 * is the share measure, and its delta is P*(S_T > K). That is Merton's series, with each half summed over the
 * counts of jumps that matter to it. Without jumps it is the Black-Scholes formula.
 */
export function optionPricer(rate: number, law: JumpDiffusion): (option: OptionTerms) => OptionQuote {
  const atExpiry = memoize((years: number) => ({
    discount: Math.exp(-rate * years),
    riskNeutral: mixture(law, years),
    underShareMeasure: mixture(shareMeasure(law), years),
  }));
  return ({ right, strike, years, spot }) => {
    const { discount, riskNeutral, underShareMeasure } = atExpiry(years);
    const sign = signOf({ right });
    const level = Math.log(strike / spot);
    const delta = sign * probabilityBeyond(underShareMeasure, level, sign);
    const price = spot * delta - sign * strike * discount * probabilityBeyond(riskNeutral, level, sign);
    return { price: Math.max(price, 0), delta };
  };
}
