import { findAsset, InputError, type Loss, type Problem } from '@longhedge/core';

/** The least error that a share `level` of the errors do not exceed. */
function quantile(errors: Float64Array, level: number): number {
  return errors.toSorted()[Math.ceil(level * errors.length) - 1];
}

function demandLimits(type: string, { market, claim, instruments }: Problem): void {
  if (market.riskNeutral) return;
  const index = instruments.findIndex(({ limits }) => !limits?.every(Number.isFinite));
  if (index < 0) return;
  // Twice the units of this instrument that the claim's money comes to.
  const { size = findAsset(market, instruments[index].asset).spot } = instruments[index];
  const reach = Number(((2 * (claim.notional ?? findAsset(market, claim.asset).spot)) / size).toPrecision(2));
  throw new InputError(
    `the ${type} loss needs limits on every instrument, and ${instruments[index].label} has none. CVaR grows in ` +
      'proportion to a position, so where risk earns a premium it can fall without end as a bet is multiplied, and ' +
      `training would chase leverage. Add limits in units, such as \`limits: [-${reach}, ${reach}]\` for a claim of this ` +
      'size, or set riskPremium to false in the train step',
    { key: ['hedge', 'instruments', index] },
  );
}

/**
 * The mean of the worst share 1 − level of the errors, in the form of Rockafellar and Uryasev:
 * L(x) = t + max(x − t, 0) / (1 − level). Its mean is least when the threshold t is the value at risk.
 */
export function tailMean(type: string, level: number): Loss {
  const tail = 1 - level;
  const slope = (error: number, [threshold]: readonly number[]): number => (error > threshold ? 1 / tail : 0);
  return {
    value: (error, [threshold]) => threshold + Math.max(error - threshold, 0) / tail,
    slope,
    scalars: {
      fit: (errors) => [quantile(errors, level)],
      slopes: (error, scalars) => [1 - slope(error, scalars)],
    },
    monetary: true,
    check: (problem) => demandLimits(type, problem),
  };
}
