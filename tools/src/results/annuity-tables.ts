import type { ActuarialView, BacktestFigures, BacktestResult } from '@longhedge/core';
import { fixed, withError, type Rows } from './format.js';
import type { Study } from './study.js';

/** Each run against `delta` and `greeks`, in multiples of `unit`. */
export function annuityTable(study: Study, unit: number, digits: number): Rows {
  const cell = (value: number, error: number): string => withError(value / unit, error / unit, digits);
  const rows = study.results.runs.map(({ id }) => {
    const { mean, rmse, semiRmse, worst, standardErrors, actuarial, baselines } = study.figures(id);
    const { cte, standardErrors: tail } = actuarial as ActuarialView;
    const differences = [study.difference(id, 'delta'), baselines?.greeks?.difference];
    return [
      id,
      fixed(mean / unit, digits),
      cell(rmse, standardErrors.rmse),
      cell(semiRmse, standardErrors.semiRmse),
      ...differences.map((each) => (each ? cell(each.semiRmse, each.standardErrors.semiRmse) : '')),
      ...['0.7', '0.98'].map((level) => cell(cte.hedged[level], tail.cte.hedged[level])),
      fixed(worst / unit, 1),
    ];
  });
  return [['Run', 'Mean', 'RMSE', 'Semi-RMSE', 'Less delta', 'Less greeks', 'CTE 70', 'CTE 98', 'Worst'], ...rows];
}

/** The study's one network, and its baselines on the same paths, in multiples of `unit`. */
export function againstBaselines(study: Study, unit: number, digits: number): Rows {
  const cell = (value: number, error: number): string => withError(value / unit, error / unit, digits);
  const own = study.figures(study.results.runs[0].id);
  const rows = Object.entries({ network: own, ...own.baselines }).map(([name, figures]) => {
    const { rmse, cvar, worst, standardErrors } = figures;
    const difference = own.baselines?.[name]?.difference;
    return [
      name === 'none' ? 'unhedged' : name,
      cell(rmse, standardErrors.rmse),
      difference ? cell(difference.rmse, difference.standardErrors.rmse) : '',
      ...['0.95', '0.99'].map((level) => cell(cvar[level], standardErrors.cvar[level])),
      fixed(worst / unit, 1),
    ];
  });
  return [['Hedge', 'RMSE', 'The network less it', 'CVaR 95', 'CVaR 99', 'Worst'], ...rows];
}

/** The baselines, which the runs share, and then each run. */
export function backtestTable({ results: { runs } }: Study): Rows {
  const tests = runs.map(({ id, steps }) => [id, steps.backtest as unknown as BacktestResult] as const);
  const hedges: (readonly [string, BacktestFigures])[] = [...Object.entries(tests[0][1].baselines), ...tests];
  const rows = hedges.map(([name, { mean, rmse, semiRmse, worst, errors, worstWindow }]) => [
    name === 'none' ? 'unhedged' : name,
    ...[mean, rmse, semiRmse, worst].map((value) => fixed(value, 2)),
    worstWindow[0].date,
    `${fixed((100 * errors.filter((error) => error > 0).length) / errors.length, 0)}%`,
  ]);
  return [['Hedge', 'Mean', 'RMSE', 'Semi-RMSE', 'Worst', 'Its start', 'Windows with a loss'], ...rows];
}
