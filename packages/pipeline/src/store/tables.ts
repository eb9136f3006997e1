import type { Comparison, Figure, Results, RunResult } from '@longhedge/core';
import { distinct, groupBy } from '@longhedge/core/presentation';
import type { PresentedStep } from '@longhedge/report/present';
import { runName } from '../base/text.js';
import type { Row } from './csv.js';

/** A row's figures by the names of their columns. */
type Figures = ReadonlyMap<string, Pick<Figure, 'value' | 'standardError'>>;
type Column = readonly [header: string, cell: (figures: Figures) => Row[number]];

const valueColumn = (name: string): Column => [name, (figures) => figures.get(name)?.value];
const errorColumn = (name: string): Column => [`${name}_se`, (figures) => figures.get(name)?.standardError];

/** The risk figures at every level that some row has, and then `further`. Each is followed by its standard error. */
function riskColumns(rows: readonly Figures[], further: readonly string[]): Column[] {
  const levels = distinct(
    rows.flatMap((row) => [...row.keys()].flatMap((name) => /^cvar_([\d.e-]+)$/.exec(name)?.[1] ?? [])),
  );
  const tails = levels.sort((a, b) => Number(a) - Number(b)).flatMap((level) => [`var_${level}`, `cvar_${level}`]);
  return ['mean', 'rmse', 'semiRmse', ...tails, ...further].flatMap((name) => [valueColumn(name), errorColumn(name)]);
}

/** The columns that every `results.csv` has, then one for each other name, with its standard error where there is one. */
function figureColumns(rows: readonly Figures[]): Column[] {
  const risks = riskColumns(rows, ['skew', 'exposure', 'penalty', 'costs', 'turnover', 'atLimit']);
  const standard = [valueColumn('paths'), ...risks, valueColumn('worst')];
  const further = distinct(rows.flatMap((row) => [...row.keys()]))
    .filter((name) => !standard.some(([header]) => header === name))
    .flatMap((name) => {
      const hasError = rows.some((row) => row.get(name)?.standardError !== undefined);
      return hasError ? [valueColumn(name), errorColumn(name)] : [valueColumn(name)];
    });
  return [...standard, ...further];
}

const BEFORE = ['name', 'run'];
const AFTER = ['status', 'step', 'capital', 'error'];

/** The rows of a run: one for each step that asks for its own, or else a single one. */
function rowsOf(
  run: RunResult,
  steps: readonly (PresentedStep & { byRun: Map<string, Figure[]> })[],
): { run: RunResult; step?: string; figures: Figures }[] {
  const keys = Object.keys(run.steps);
  const ofRun = steps
    .filter(({ runs }) => runs.includes(run.id))
    .sort((a, b) => keys.indexOf(a.step) - keys.indexOf(b.step))
    .map(({ step, ownRow, byRun }) => {
      const column = (name: string): string =>
        ownRow && !BEFORE.includes(name) && !AFTER.includes(name) ? name : `steps.${step}.${name}`;
      const figures = (byRun.get(run.id) ?? []).filter(({ value }) => value !== undefined);
      return { step, ownRow, entries: figures.map((figure) => [column(figure.name), figure] as const) };
    });
  const shared = ofRun.flatMap(({ ownRow, entries }) => (ownRow ? [] : entries));
  const rows = ofRun.flatMap(({ step, ownRow, entries }) =>
    ownRow ? [{ run, step, figures: new Map([...entries, ...shared]) }] : [],
  );
  return rows.length > 0 ? rows : [{ run, figures: new Map(shared) }];
}

/** The rows of `results.csv`, from the figures that the steps present. */
export function* resultRows({ name, runs }: Results, presented: readonly PresentedStep[]): Generator<Row> {
  const steps = presented.map((step) => {
    const groups = groupBy(step.figures ?? [], ({ run }) => run);
    return { ...step, byRun: new Map(groups.map((figures) => [figures[0].run, figures])) };
  });
  const rows = runs.flatMap((run) => rowsOf(run, steps));
  const columns = figureColumns(rows.map(({ figures }) => figures));
  const after = AFTER.toSpliced(-1, 0, ...columns.map(([header]) => header));
  const axes = Object.keys(runs[0]?.labels ?? {});
  const isTaken = (axis: string): boolean =>
    BEFORE.includes(axis) || after.includes(axis) || axis.startsWith('matrix.');
  yield [...BEFORE, ...axes.map((axis) => (isTaken(axis) ? `matrix.${axis}` : axis)), ...after];
  for (const { run, step, figures } of rows) {
    yield [
      name,
      run.id,
      ...axes.map((axis) => run.labels[axis]),
      run.outdated ? 'outdated' : run.status,
      step,
      run.capital,
      ...columns.map(([, cell]) => cell(figures)),
      run.error,
    ];
  }
}

function differencesOf(comparison: Comparison): Figures {
  const errors = comparison.standardErrors;
  return new Map([
    ...(['mean', 'rmse', 'semiRmse', 'penalty'] as const).map(
      (name) => [name, { value: comparison[name], standardError: errors[name] }] as const,
    ),
    ...(['var', 'cvar'] as const).flatMap((name) =>
      Object.entries(comparison[name]).map(
        ([level, value]) => [`${name}_${level}`, { value, standardError: errors[name][level] }] as const,
      ),
    ),
  ] as [string, Pick<Figure, 'value' | 'standardError'>][]);
}

/** Where an id does not spell its run's labels, two last columns give them as written. */
export function* comparisonRows({ runs, comparisons }: Results): Generator<Row> {
  const differences = comparisons.map(differencesOf);
  const columns = riskColumns(differences, ['penalty']);
  const names = new Map(runs.map((run) => [run.id, runName(run)]));
  const sides = [...names].some(([id, name]) => id !== name) ? (['run', 'against'] as const) : [];
  yield ['step', 'run', 'against', ...columns.map(([header]) => header), ...sides.map((side) => `${side}_labels`)];
  for (const [index, row] of comparisons.entries()) {
    const labels = sides.map((side) => names.get(row[side]));
    yield [row.step, row.run, row.against, ...columns.map(([, cell]) => cell(differences[index])), ...labels];
  }
}
