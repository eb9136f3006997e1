import type { EvaluateResult, Results, RiskFigures, RunResult } from '@longhedge/core';
import { isRecord } from '../text.js';
import type { Row } from './csv.js';

const EXTRAS = ['skew', 'exposure', 'penalty', 'costs', 'turnover', 'atLimit'] as const;

type Extra = (typeof EXTRAS)[number];
type Figures = RiskFigures & Partial<Pick<EvaluateResult, Extra>>;
type Estimates = Figures & { readonly standardErrors: Figures };
type Column<Item> = readonly [header: string, cell: (item: Item) => Row[number]];

const hasFigures = (value: unknown): boolean =>
  isRecord(value) && typeof value.rmse === 'number' && isRecord(value.var) && isRecord(value.cvar);

/** The steps of a run that gave risk figures, whatever their type. */
export function evaluationsOf(run: RunResult): [step: string, result: EvaluateResult][] {
  const steps = Object.entries(run.steps).filter(([, step]) => hasFigures(step) && hasFigures(step.standardErrors));
  return steps as unknown as [string, EvaluateResult][];
}

/** Every level at which one of `all` has a CVaR, from low to high. */
export function levelsOf(all: readonly RiskFigures[]): string[] {
  return [...new Set(all.flatMap(({ cvar }) => Object.keys(cvar)))].sort((a, b) => Number(a) - Number(b));
}

/** Each figure, followed by its standard error. */
function figureColumns(all: readonly Estimates[], extra: readonly Extra[]): Column<Estimates>[] {
  const named = (name: Exclude<keyof Figures, 'var' | 'cvar'>): Column<Figures> => [name, (figures) => figures[name]];
  const columns: Column<Figures>[] = [
    ...(['mean', 'rmse', 'semiRmse'] as const).map(named),
    ...levelsOf(all).flatMap((level) =>
      (['var', 'cvar'] as const).map((name): Column<Figures> => [
        `${name}_${level}`,
        (figures) => figures[name][level],
      ]),
    ),
    ...extra.map(named),
  ];
  return columns.flatMap(([header, cell]): Column<Estimates>[] => [
    [header, cell],
    [`${header}_se`, ({ standardErrors }) => cell(standardErrors)],
  ]);
}

/** One row for each run and evaluation. A run without any still has a row, which tells its status. */
export function* resultRows({ name, runs }: Results): Generator<Row> {
  const all = runs.flatMap(evaluationsOf).map(([, result]) => result);
  const columns: Column<EvaluateResult>[] = [
    ['paths', ({ paths }) => paths],
    ...figureColumns(all, EXTRAS),
    ['worst', ({ worst }) => worst],
  ];
  const before = ['name', 'run'];
  const after = ['status', 'step', 'capital', ...columns.map(([header]) => header), 'error'];
  const axes = Object.keys(runs[0]?.labels ?? {});
  const isTaken = (axis: string): boolean =>
    before.includes(axis) || after.includes(axis) || axis.startsWith('matrix.');
  yield [...before, ...axes.map((axis) => (isTaken(axis) ? `matrix.${axis}` : axis)), ...after];
  for (const run of runs) {
    const evaluations = evaluationsOf(run);
    for (const [step, result] of evaluations.length > 0 ? evaluations : [[]]) {
      const figures = columns.map(([, cell]) => result && cell(result));
      yield [
        name,
        run.id,
        ...axes.map((axis) => run.labels[axis]),
        run.status,
        step,
        run.capital,
        ...figures,
        run.error,
      ];
    }
  }
}

export function* comparisonRows({ comparisons }: Results): Generator<Row> {
  const columns = figureColumns(comparisons, ['penalty']);
  yield ['step', 'run', 'against', ...columns.map(([header]) => header)];
  for (const row of comparisons) yield [row.step, row.run, row.against, ...columns.map(([, cell]) => cell(row))];
}
