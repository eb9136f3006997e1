import type { Calibration, Market } from '@longhedge/core';
import { countOf, modelVolatilities, type Smile } from './smiles.js';

/** The term of a typical guarantee, and the shortest expiry that says much about it, in years. */
const GUARANTEE_YEARS = 10;
const TELLING_YEARS = 7;
/** A guarantee is a put, so some strike should lie this many standard deviations below the forward. */
const TELLING_DEPTH = 0.5;
const POOR_RMSE = 0.02;
const QUOTES_PER_PARAMETER = 3;

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

/** What the quotes leave open about a long guarantee. */
export function guaranteeWarnings(market: Market, smiles: readonly Smile[]): string[] {
  const warnings: string[] = [];
  const longest = smiles[smiles.length - 1];
  if (longest.years < TELLING_YEARS) {
    const [atLongest, atTerm] = [longest.years, GUARANTEE_YEARS].map(
      (years) => modelVolatilities(market, { years, points: [{ logStrike: 0, volatility: 0.2 }] })[0],
    );
    warnings.push(
      `the quotes say little about a long guarantee: they end at ${longest.years.toPrecision(2)} years, where the model's ` +
        `volatility at the forward is ${percent(atLongest)}, and its ${percent(atTerm)} at ${GUARANTEE_YEARS} years is an extrapolation`,
    );
  }
  const [{ logStrike, volatility }] = longest.points;
  if (logStrike > -TELLING_DEPTH * volatility * Math.sqrt(longest.years)) {
    warnings.push(
      `the longest expiry has no strike below ${percent(Math.exp(logStrike))} of the forward, so it says little about the falls that a guarantee pays for`,
    );
  }
  return warnings;
}

/** Signs that the parameters are not to be trusted. */
export function fitWarnings(
  { parameters }: Calibration,
  values: Readonly<Record<string, number>>,
  smiles: readonly Smile[],
  rmse: number,
): string[] {
  const warnings = Object.entries(parameters).flatMap(([name, { bounds }]) => {
    const nearness = (bound: number): number => 0.01 * (bounds[0] > 0 ? bound : (bounds[1] - bounds[0]) / 10);
    const bound = bounds.find((each) => Math.abs(values[name] - each) <= nearness(each));
    return bound === undefined
      ? []
      : `${name} lies on the bound of the search, ${bound}: the quotes do not settle it, or the model does not suit them`;
  });
  const count = Object.keys(parameters).length;
  if (countOf(smiles) < QUOTES_PER_PARAMETER * count) {
    warnings.push(`${countOf(smiles)} quotes are few for ${count} parameters, so other values may fit as well`);
  }
  if (smiles.length === 1) warnings.push('one expiry cannot tell how the smile changes with the term');
  if (rmse > POOR_RMSE)
    warnings.push(
      `the model misses the quotes by ${(100 * rmse).toFixed(1)} points of volatility; another may suit them better`,
    );
  return warnings;
}
