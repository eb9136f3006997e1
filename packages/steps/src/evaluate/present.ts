import type { Comparison, EvaluateResult, Outcome, Presentation } from '@longhedge/core';
import { figuresOf, type Scalar } from '../layout.js';
import { actuarialSection } from './actuarial.js';
import { chartSections } from './charts.js';
import { differencesSection } from './differences.js';
import { errorsSection } from './errors-table.js';
import { frictionsSection } from './frictions.js';

const ESTIMATES = ['mean', 'rmse', 'semiRmse', 'skew', 'exposure', 'penalty', 'costs', 'turnover', 'atLimit'] as const;

function actuarialScalars({ actuarial }: EvaluateResult): Scalar[] {
  if (!actuarial) return [];
  const { cte, standardErrors, discount } = actuarial;
  const tails = (['hedged', 'unhedged'] as const).flatMap((side) =>
    Object.entries(cte[side]).map(([level, value]): Scalar => [
      `cte.${side}_${level}`,
      value,
      standardErrors.cte[side][level],
    ]),
  );
  return [...tails, ['discount', discount]];
}

function scalars(result: EvaluateResult): Scalar[] {
  const errors = result.standardErrors;
  return [
    ['paths', result.paths],
    ...ESTIMATES.map((name): Scalar => [name, result[name], errors[name]]),
    ...(['var', 'cvar'] as const).flatMap((name) =>
      Object.keys(result.cvar).map((level): Scalar => [`${name}_${level}`, result[name][level], errors[name][level]]),
    ),
    ['worst', result.worst],
    ...actuarialScalars(result),
  ];
}

export function present(
  outcomes: readonly Outcome<EvaluateResult>[],
  { comparisons }: { readonly comparisons: readonly Comparison[] },
): Presentation {
  const sections = [
    errorsSection(outcomes),
    differencesSection(outcomes, comparisons),
    frictionsSection(outcomes),
    actuarialSection(outcomes),
    ...chartSections(outcomes),
  ];
  return { sections, figures: figuresOf(outcomes, scalars), ownRow: true };
}
