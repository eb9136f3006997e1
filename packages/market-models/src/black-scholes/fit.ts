import type { Fit, Returns } from '@longhedge/core';
import { ASSUMED_RATE, rounded, sampleOf } from '../fitting/sample.js';

const LEAST_RETURNS = 12;

/** The maximum and the information have closed forms. */
export function fitBlackScholes(returns: Returns): Fit {
  const sample = sampleOf(returns, 'black-scholes', LEAST_RETURNS);
  return {
    parameters: { drift: rounded(sample.drift), volatility: rounded(sample.volatility) },
    standardErrors: { drift: rounded(sample.driftError), volatility: rounded(sample.volatilityError) },
    assumed: ASSUMED_RATE,
    logLikelihood: sample.logLikelihood,
    freeParameters: 2,
    shockCorrelation: 1,
  };
}
