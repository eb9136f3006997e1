import type {
  BacktestFigures,
  BacktestResult,
  EqualRiskResult,
  EvaluateResult,
  PriceResult,
  RunResult,
  StepResult,
  TrainResult,
} from '@longhedge/core';
import { layoutOf } from '@longhedge/report/summary-rules';

/** A cell of `results.csv`, under the name of its column. */
export type Scalar = readonly [name: string, value: string | number | undefined, standardError?: number];

/** Those of `scalars` that have a value, with `prefix` before their names. */
const under = (prefix: string, scalars: readonly Scalar[]): Scalar[] =>
  scalars.flatMap(([name, value, error]): Scalar[] => (value === undefined ? [] : [[prefix + name, value, error]]));

export function actuarialScalars({ actuarial }: EvaluateResult): Scalar[] {
  if (!actuarial) return [];
  const { cte, standardErrors, discount } = actuarial;
  const tails = (['hedged', 'unhedged'] as const).flatMap((side) =>
    Object.keys(cte[side]).map((level): Scalar => [
      `${side}_${level}`,
      cte[side][level],
      standardErrors.cte[side][level],
    ]),
  );
  return [...under('cte.', tails), ['discount', discount]];
}

export function backtestScalars(result: BacktestResult): Scalar[] {
  const figuresOf = (figures: BacktestFigures): Scalar[] =>
    (['mean', 'rmse', 'semiRmse', 'worst'] as const).map((name) => [name, figures[name]]);
  const counts = ['windows', 'independentWindows', 'skippedWindows', 'windowsSeenByFit'] as const;
  return under('', [
    ...figuresOf(result),
    ...counts.map((name): Scalar => [name, result[name]]),
    ['modelPrices', String(result.modelPrices)],
    ...under('data.', Object.entries(result.data)),
    ...under('fittedOn.', Object.entries(result.fittedOn ?? {})),
    ...Object.entries(result.baselines).flatMap(([type, figures]) => under(`baselines.${type}.`, figuresOf(figures))),
  ]);
}

function priceScalars(result: PriceResult): Scalar[] {
  const { claim, standardError, parts = {}, standardErrors: errors } = result;
  return [
    ['claim', claim, standardError],
    ...(['benefits', 'fees', 'fairFee'] as const).map((name): Scalar => [name, result[name], errors?.[name]]),
    ...Object.entries(parts).map(([name, value]): Scalar => [`parts.${name}`, value, errors?.parts?.[name]]),
  ];
}

function equalRiskScalars({ price, standardError, risk, indifference }: EqualRiskResult): Scalar[] {
  const sides = indifference ? Object.entries(indifference) : [];
  return [
    ['price', price, standardError],
    ['risk', risk],
    ...sides.map(([side, each]): Scalar => [`indifference.${side}`, each.price, each.standardError]),
  ];
}

function stepScalars(step: StepResult): Scalar[] {
  const result: unknown = step;
  const layout = layoutOf(step);
  if (layout === 'price') return priceScalars(result as PriceResult);
  if (layout === 'equal-risk-price') return equalRiskScalars(result as EqualRiskResult);
  if (layout !== 'train') return [];
  return under('approximation.', Object.entries((result as TrainResult).approximation ?? {}));
}

/** What belongs to a run as its capital does, and so stands in each of its rows: prices, and the error of grouping. */
export function runScalars({ steps }: RunResult): Scalar[] {
  return Object.entries(steps).flatMap(([key, step]) => under(`steps.${key}.`, stepScalars(step)));
}
