import { InputError, type Problem } from '@longhedge/core';
import { altered } from './altered.js';
import { renamed } from './attribution.js';

/** The problem with paths from the pricing measure, on which no position is expected to gain. */
export function withoutRiskPremium(problem: Problem): Problem {
  const { market } = problem;
  const { pricing } = market;
  if (!pricing)
    throw new InputError('the market has no pricing measure to take the premium out by', { key: 'riskPremium' });
  const simulate = pricing.simulate.bind(pricing);
  return {
    ...problem,
    market: renamed(altered(market, { simulate, quadrature: undefined, riskNeutral: true }), market),
  };
}
