import { defineLoss, findAsset, InputError, type Problem } from '@longhedge/core';

/** The least error that a share `level` of the errors do not exceed. */
function quantile(errors: Float64Array, level: number): number {
  return errors.toSorted()[Math.ceil(level * errors.length) - 1];
}

function demandLimits({ market, claim, instruments }: Problem): void {
  if (market.riskNeutral) return;
  const index = instruments.findIndex(({ limits }) => !limits?.every(Number.isFinite));
  if (index < 0) return;
  // Twice the units of this instrument that the claim's money comes to.
  const { size = findAsset(market, instruments[index].asset).spot } = instruments[index];
  const reach = Number(((2 * (claim.notional ?? findAsset(market, claim.asset).spot)) / size).toPrecision(2));
  throw new InputError(
    `the cvar loss needs limits on every instrument, and ${instruments[index].label} has none. CVaR grows in ` +
      'proportion to a position, so where risk earns a premium it can fall without end as a bet is multiplied, and ' +
      `training would chase leverage. Add limits in units, such as \`limits: [-${reach}, ${reach}]\` for a claim of this ` +
      'size, or use a risk-neutral market',
    { key: ['hedge', 'instruments', index] },
  );
}

/**
 * Conditional value at risk in the form of Rockafellar and Uryasev: L(x) = t + max(x − t, 0) / (1 − level).
 * Its mean is least when the threshold t is the value at risk, and is then the CVaR.
 */
export const cvar = defineLoss({
  type: 'cvar',
  description: 'Conditional value at risk: the mean of the worst hedging errors. Needs position limits.',
  schema: {
    properties: {
      level: {
        description: 'The share of paths that lie outside the tail, as a decimal: 0.95 averages the worst 5%.',
        type: 'number',
        exclusiveMinimum: 0,
        maximum: 0.9999,
        default: 0.95,
      },
    },
  },
  create: ({ level }) => {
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
      check: demandLimits,
    };
  },
});
