import type { Comparison, EvaluateResult, PathRisk, Outcome, Presentation, RiskFigures } from '@longhedge/core';
import { figuresOf, prefixed, type Scalar } from '../layout.js';
import { actuarialSection } from './actuarial.js';
import { alongPathSections } from './along-path.js';
import { answerOf } from './answer.js';
import { baselinesSection } from './baselines.js';
import { chartSections } from './charts.js';
import { differencesSection } from './differences.js';
import { exposureSections, todaySection } from './economy.js';
import { errorsSection } from './errors-table.js';
import { frictionsSection } from './frictions.js';

const EXTRAS = ['skew', 'exposure', 'penalty', 'costs', 'turnover', 'atLimit'] as const;

function tailScalars(tails: PathRisk['deficiency'], errors: PathRisk['deficiency']): Scalar[] {
  return (['hedged', 'unhedged'] as const).flatMap((side) =>
    Object.entries(tails[side]).map(([level, value]): Scalar => [`${side}_${level}`, value, errors[side][level]]),
  );
}

function actuarialScalars({ actuarial }: EvaluateResult): Scalar[] {
  if (!actuarial) return [];
  const { cte, standardErrors, discount } = actuarial;
  return [...prefixed('cte.', tailScalars(cte, standardErrors.cte)), ['discount', discount]];
}

function riskScalars(figures: RiskFigures & { readonly worst?: number }, errors: RiskFigures): Scalar[] {
  return [
    ...(['mean', 'rmse', 'semiRmse'] as const).map((name): Scalar => [name, figures[name], errors[name]]),
    ...Object.keys(figures.cvar).flatMap((level) =>
      (['var', 'cvar'] as const).map((name): Scalar => [`${name}_${level}`, figures[name][level], errors[name][level]]),
    ),
    ['worst', figures.worst],
  ];
}

/** The prefix is not `baselines`, because those columns are a backtest's, and keep their place. */
function baselineScalars({ baselines = {} }: EvaluateResult): Scalar[] {
  const withPenalty = (figures: Omit<Comparison, 'step' | 'run' | 'against'>): Scalar[] => [
    ...riskScalars(figures, figures.standardErrors),
    ['penalty', figures.penalty, figures.standardErrors.penalty],
  ];
  return Object.entries(baselines).flatMap(([type, figures]) =>
    prefixed(`baseline.${type}.`, [
      ...withPenalty(figures),
      ...prefixed('difference.', withPenalty(figures.difference)),
    ]),
  );
}

function pathScalars({ alongPath }: EvaluateResult): Scalar[] {
  if (!alongPath) return [];
  const { liability, deficiency, standardErrors, effectiveness } = alongPath;
  return prefixed('alongPath.', [
    ['liability', liability],
    ...prefixed('deficiency.', tailScalars(deficiency, standardErrors.deficiency)),
    ['effectiveness.varianceRemoved', effectiveness?.varianceRemoved],
    ['effectiveness.offset', effectiveness?.offset],
  ]);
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
    ...baselineScalars(result),
    ...pathScalars(result),
  ];
}

export function present(
  outcomes: readonly Outcome<EvaluateResult>[],
  { comparisons }: { readonly comparisons: readonly Comparison[] },
): Presentation {
  const sections = [
    errorsSection(outcomes),
    baselinesSection(outcomes),
    todaySection(outcomes),
    differencesSection(outcomes, comparisons),
    ...alongPathSections(outcomes),
    ...exposureSections(outcomes),
    frictionsSection(outcomes),
    actuarialSection(outcomes),
    ...chartSections(outcomes),
  ];
  const answer = { paragraphs: answerOf(outcomes, comparisons), order: 10 };
  return { sections, answer, figures: figuresOf(outcomes, scalars), ownRow: true };
}
