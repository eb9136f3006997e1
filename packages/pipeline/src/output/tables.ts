import type { BacktestResult, EvaluateResult, Results, RiskFigures, RunResult } from '@longhedge/core';
import { layoutOf } from '@longhedge/report/summary-rules';
import { isRecord, runName } from '../text.js';
import type { Row } from './csv.js';
import { actuarialScalars, backtestScalars, runScalars, type Scalar } from './scalars.js';

const EXTRAS = ['skew', 'exposure', 'penalty', 'costs', 'turnover', 'atLimit'] as const;

type Extra = (typeof EXTRAS)[number];
type Figures = RiskFigures & Partial<Pick<EvaluateResult, Extra>>;
type Estimates = Figures & { readonly standardErrors: Figures };
type Column<Item> = readonly [header: string, cell: (item: Item) => Row[number]];

/** A row's values by name, each with its standard error. */
type Scalars = ReadonlyMap<string, Row>;

interface Scored {
  readonly step?: string;
  readonly evaluation?: EvaluateResult;
  readonly scalars: readonly Scalar[];
}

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

/** The steps of a run that have a row: its evaluations and its backtests. */
function scoredSteps(run: RunResult): Scored[] {
  const evaluations = new Map(evaluationsOf(run));
  return Object.entries(run.steps).flatMap(([step, result]): Scored[] => {
    const evaluation = evaluations.get(step);
    if (evaluation) return [{ step, evaluation, scalars: actuarialScalars(evaluation) }];
    return layoutOf(result) === 'backtest'
      ? [{ step, scalars: backtestScalars(result as unknown as BacktestResult) }]
      : [];
  });
}

/** A column for each name, followed by one for its standard error where some row has one. */
function scalarColumns(rows: readonly Scalars[], taken: readonly string[]): Column<Scalars>[] {
  const names = new Set(rows.flatMap((row) => [...row.keys()]).filter((name) => !taken.includes(name)));
  return [...names].flatMap((name) => {
    const value: Column<Scalars> = [name, (row) => row.get(name)?.[0]];
    const error: Column<Scalars> = [`${name}_se`, (row) => row.get(name)?.[1]];
    return rows.some((row) => error[1](row) !== undefined) ? [value, error] : [value];
  });
}

/** One row for each run and evaluation or backtest. A run without any still has a row, with its status and prices. */
export function* resultRows({ name, runs }: Results): Generator<Row> {
  const rows = runs.flatMap((run) => {
    const steps = scoredSteps(run);
    return (steps.length > 0 ? steps : [{ scalars: [] }]).map(({ scalars, ...scored }: Scored) => ({
      ...scored,
      run,
      scalars: new Map([...scalars, ...runScalars(run)].map(([key, ...cells]) => [key, cells])),
    }));
  });
  const columns: Column<EvaluateResult>[] = [
    ['paths', ({ paths }) => paths],
    ...figureColumns(
      rows.flatMap(({ evaluation }) => evaluation ?? []),
      EXTRAS,
    ),
    ['worst', ({ worst }) => worst],
  ];
  const headers = columns.map(([header]) => header);
  const further = scalarColumns(
    rows.map(({ scalars }) => scalars),
    headers,
  );
  const before = ['name', 'run'];
  const after = ['status', 'step', 'capital', ...headers, ...further.map(([header]) => header), 'error'];
  const axes = Object.keys(runs[0]?.labels ?? {});
  const isTaken = (axis: string): boolean =>
    before.includes(axis) || after.includes(axis) || axis.startsWith('matrix.');
  yield [...before, ...axes.map((axis) => (isTaken(axis) ? `matrix.${axis}` : axis)), ...after];
  for (const { run, step, evaluation, scalars } of rows) {
    yield [
      name,
      run.id,
      ...axes.map((axis) => run.labels[axis]),
      run.outdated ? 'outdated' : run.status,
      step,
      run.capital,
      ...columns.map(([header, cell]) => (evaluation ? cell(evaluation) : scalars.get(header)?.[0])),
      ...further.map(([, cell]) => cell(scalars)),
      run.error,
    ];
  }
}

/** Where an id does not spell its run's labels, two last columns give them as written. */
export function* comparisonRows({ runs, comparisons }: Results): Generator<Row> {
  const columns = figureColumns(comparisons, ['penalty']);
  const names = new Map(runs.map((run) => [run.id, runName(run)]));
  const sides = [...names].some(([id, name]) => id !== name) ? (['run', 'against'] as const) : [];
  yield ['step', 'run', 'against', ...columns.map(([header]) => header), ...sides.map((side) => `${side}_labels`)];
  for (const row of comparisons) {
    const labels = sides.map((side) => names.get(row[side]));
    yield [row.step, row.run, row.against, ...columns.map(([, cell]) => cell(row)), ...labels];
  }
}
