import type { Comparison, EvaluateResult, Outcome, Presentation, RiskFigures } from '@longhedge/core';
import { figuresOf, prefixed, type Scalar } from '../layout.js';
import { actuarialSection } from './actuarial.js';
import { chartSections } from './charts.js';
import { differencesSection } from './differences.js';
import { exposureSections, todaySection } from './economy.js';
import { errorsSection } from './errors-table.js';
import { frictionsSection } from './frictions.js';

const EXTRAS = ['skew', 'exposure', 'penalty', 'costs', 'turnover', 'atLimit'] as const;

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

function riskScalars(figures: RiskFigures & Pick<EvaluateResult, 'worst'>, errors: RiskFigures): Scalar[] {
  return [
    ...(['mean', 'rmse', 'semiRmse'] as const).map((name): Scalar => [name, figures[name], errors[name]]),
    ...Object.keys(figures.cvar).flatMap((level) =>
      (['var', 'cvar'] as const).map((name): Scalar => [`${name}_${level}`, figures[name][level], errors[name][level]]),
    ),
    ['worst', figures.worst],
  ];
}

function scalars(result: EvaluateResult): Scalar[] {
  const { standardErrors: errors, today, exposures } = result;
  return [
    ['paths', result.paths],
    ...riskScalars(result, errors),
    ...EXTRAS.map((name): Scalar => [name, result[name], errors[name]]),
    ...actuarialScalars(result),
    ...prefixed('today.', today ? riskScalars(today, today.standardErrors) : []),
    ...prefixed('exposures.assets.', Object.entries(exposures?.assets ?? {})),
    ['exposures.rates', exposures?.rates],
  ];
}

export function present(
  outcomes: readonly Outcome<EvaluateResult>[],
  { comparisons }: { readonly comparisons: readonly Comparison[] },
): Presentation {
  const sections = [
    errorsSection(outcomes),
    todaySection(outcomes),
    differencesSection(outcomes, comparisons),
    ...exposureSections(outcomes),
    frictionsSection(outcomes),
    actuarialSection(outcomes),
    ...chartSections(outcomes),
  ];
  return { sections, figures: figuresOf(outcomes, scalars), ownRow: true };
}
