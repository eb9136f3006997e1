import { defineStep, InputError, type Block } from '@longhedge/core';

const MOST_EXPORTED_POSITIONS = 5e7;

/** Those of an `EvaluateResult`. */
const FIELDS =
  'paths mean rmse semiRmse var cvar skew worst exposure costs turnover atLimit penalty standardErrors charts actuarial baselines alongPath bet today exposures'.split(
    ' ',
  );

function hasRiskFigures(value: unknown): boolean {
  const { rmse, var: quantiles, cvar } = Object(value);
  return typeof rmse === 'number' && [quantiles, cvar].every((levels) => typeof levels === 'object' && levels !== null);
}

/** Scores the policy on test paths. */
export const evaluate = defineStep({
  type: 'evaluate',
  description: 'Risk figures of the hedging error, with standard errors, on paths that are used for nothing else.',
  inject: ['evaluation'],
  supports: ['random-rates', 'dividends', 'several-assets'],
  schema: {
    properties: {
      paths: { description: 'Test paths.', type: 'integer', minimum: 2, maximum: 1e8, default: 100_000 },
      levels: {
        description: 'Confidence levels of VaR and CVaR, as decimals.',
        type: 'array',
        items: { type: 'number', exclusiveMinimum: 0, exclusiveMaximum: 1 },
        uniqueItems: true,
        maxItems: 20,
        default: [0.95, 0.99],
      },
      market: {
        description:
          "Changes to the run's market, or another model, for the paths, the claim and the instruments. Another spot is a shock just after issue.",
        type: 'object',
      },
      claim: {
        description: "Changes to the assumptions of the run's claim, such as its lapses or its mortality.",
        type: 'object',
        overlay: true,
      },
      riskPremium: {
        description:
          'Whether the test paths keep the real-world drift. false scores under the pricing measure, which shows how ' +
          'much of a result is owed to the premium. Default: true.',
        type: 'boolean',
      },
      actuarial: {
        description:
          'Whether to add cash flows by year, and CTE 70 and 98. Left out, they are added for a claim with fees.',
        type: 'boolean',
      },
      baselines: {
        description: 'The types of the baselines to score on the same paths. Default: greeks and none for a network.',
        type: 'array',
        items: { type: 'string' },
        uniqueItems: true,
        maxItems: 20,
        names: 'policy',
      },
      alongPath: {
        description:
          'Whether to add the greatest deficiency and the effectiveness by period, with the liability as greeks ' +
          'values it. Left out, they are added for a network and for greeks.',
        type: 'boolean',
      },
      exportErrors: { description: "Whether to write each path's error as CSV.", type: 'boolean', default: false },
      exportPositions: {
        description: 'The number of paths whose positions to write as CSV, by date and instrument.',
        type: 'integer',
        minimum: 0,
        default: 0,
      },
    },
  },
  create: ({
    paths,
    levels,
    market,
    claim,
    riskPremium,
    actuarial,
    baselines,
    alongPath,
    exportErrors,
    exportPositions,
  }) => {
    const positions = Math.min(exportPositions, paths);
    return {
      role: 'needs-policy',
      // The errors and their sorted copies, those of each baseline, and the deficiencies.
      workload: { paths, doublesPerPath: 8 + 2 * (baselines?.length ?? 2), exportedPaths: positions },
      check: ({ schedule, instruments }) => {
        const rows = positions * schedule.periods * instruments.length;
        if (rows <= MOST_EXPORTED_POSITIONS) return;
        throw new InputError(`exportPositions asks for ${rows} rows, and the limit is ${MOST_EXPORTED_POSITIONS}`);
      },
      run: ({ services, policy }) =>
        services.evaluation.evaluate({
          paths,
          levels,
          riskPremium,
          actuarial,
          baselines: baselines ?? (policy?.kind === 'network' ? ['greeks', 'none'] : []),
          liability: 'greeks',
          alongPath: alongPath ?? (policy?.kind === 'network' || policy?.target !== undefined),
          market: market as Block | undefined,
          claim: claim as Block | undefined,
          export: { errors: exportErrors, positions },
        }),
    };
  },
  present: async (outcomes, study) => (await import('./present.js')).present(outcomes, study),
  recognise: (result) => (hasRiskFigures(result) && hasRiskFigures(result.standardErrors) ? FIELDS : undefined),
});
