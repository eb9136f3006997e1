import type { BaselineFigures, EvaluateResult, RunResult } from '@longhedge/core';
import { againstBaselines, annuityTable } from './annuity-tables.js';
import { fixed, withError, type Rows } from './format.js';
import type { Study } from './study.js';

type Column = [heading: string, cell: (figures: EvaluateResult, run: RunResult) => string];

function tableOf(study: Study, columns: readonly Column[]): Rows {
  const rows = study.results.runs.map((run) => [
    run.id,
    ...columns.map(([, cell]) => cell(study.figures(run.id), run)),
  ]);
  return [['Run', ...columns.map(([heading]) => heading)], ...rows];
}

/** The paired difference from the run that has `variant` on the last axis, in multiples of `unit`. */
function against(study: Study, variant: string, figure: 'rmse' | 'penalty', digits: number, unit = 1): Column {
  return [
    `Less ${variant}`,
    (_, { id, labels }) => {
      const difference = study.difference(id, [...Object.values(labels).slice(0, -1), variant].join('.'));
      const [value, error] = [difference?.[figure], difference?.standardErrors[figure]];
      return value === undefined || error === undefined ? '' : withError(value / unit, error / unit, digits);
    },
  ];
}

const RMSE: Column = ['RMSE', ({ rmse, standardErrors }) => withError(rmse, standardErrors.rmse, 3)];
const WORST: Column = ['Worst', ({ worst }) => fixed(worst, 0)];

function cvarAt(level: string): Column {
  const heading = `CVaR ${Number((100 * Number(level)).toPrecision(12))}`;
  return [heading, ({ cvar, standardErrors }) => withError(cvar[level], standardErrors.cvar[level], 2)];
}

/** A figure of `greeks` on the same paths, which a network's evaluation holds. */
function besideGreeks(heading: string, cell: (figures: BaselineFigures) => string): Column {
  return [heading, ({ baselines }) => (baselines?.greeks ? cell(baselines.greeks) : '')];
}

const BASIS_POINT = 1e-4;

/** The table of each pipeline that stands alone, by its name. */
export const STUDY_TABLES: Readonly<Record<string, (study: Study) => Rows>> = {
  gmwb: (study) => annuityTable(study, 1, 3),
  'gmwb-put': (study) =>
    tableOf(study, [
      RMSE,
      cvarAt('0.98'),
      cvarAt('0.999'),
      ['Worst', ({ worst }) => fixed(worst, 1)],
      ['CTE 98 of the deficiency', ({ alongPath }) => fixed(alongPath?.deficiency.hedged['0.98'] ?? NaN, 2)],
    ]),
  rates: (study) =>
    tableOf(study, [
      RMSE,
      besideGreeks('greeks', ({ rmse }) => fixed(rmse, 3)),
      besideGreeks('Less greeks', ({ difference }) => withError(difference.rmse, difference.standardErrors.rmse, 3)),
      cvarAt('0.99'),
      WORST,
      besideGreeks('Worst of greeks', ({ worst }) => fixed(worst, 0)),
    ]),
  glwb: (study) => againstBaselines(study, 1, 3),
  'in-force': (study) => againstBaselines(study, 1e6, 3),
  book: (study) => annuityTable(study, 1e6, 3),
  ablations: (study) =>
    tableOf(study, [RMSE, against(study, 'optimum', 'rmse', 3), against(study, 'lstm', 'rmse', 3), WORST]),
  costs: (study) =>
    tableOf(study, [
      [
        'Entropic risk',
        ({ penalty, standardErrors }) => withError(penalty / BASIS_POINT, standardErrors.penalty / BASIS_POINT, 2),
      ],
      against(study, 'unhedged', 'penalty', 2, BASIS_POINT),
      against(study, 'delta', 'penalty', 2, BASIS_POINT),
      against(study, 'whalley-wilmott', 'penalty', 2, BASIS_POINT),
      ['Costs', ({ costs }) => fixed(costs / BASIS_POINT, 2)],
      ['Turnover', ({ turnover }) => fixed(turnover, 3)],
    ]),
  'tail-risk': (study) =>
    tableOf(study, [
      cvarAt('0.95'),
      cvarAt('0.99'),
      RMSE,
      ['Semi-RMSE', ({ semiRmse }) => fixed(semiRmse, 3)],
      WORST,
      ['At a limit', ({ atLimit }) => `${fixed(100 * atLimit, 0)}%`],
    ]),
  'stochastic-volatility': (study) => tableOf(study, [RMSE, against(study, 'blind', 'rmse', 3), cvarAt('0.99'), WORST]),
  'model-risk': (study) => {
    const { runs } = study.results;
    const steps = Object.keys(runs[0].steps).filter((key) => runs[0].steps[key].type === 'evaluate');
    const cell = ({ rmse, standardErrors, mean }: EvaluateResult): string =>
      `${withError(rmse, standardErrors.rmse, 2)} (${fixed(mean, 1)})`;
    const rows = steps.map((step) => [step, ...runs.map(({ id }) => cell(study.figures(id, step)))]);
    return [['RMSE (mean)', ...runs.map(({ id }) => id)], ...rows];
  },
};
