import type { BacktestFigures, BacktestResult, RunResult } from '@longhedge/core';
import { backtestCaveats, distinctBaselines } from '@longhedge/report/summary-rules';
import { printable } from '../text.js';
import { figure, paragraph, table } from './format.js';
import { outcomesOf, shownName, whose } from './outcomes.js';

const HEAD = ['hedge', 'capital', 'mean', 'RMSE', 'semi-RMSE', 'worst', 'worst began'];

function row(name: string, { capital }: RunResult, figures: BacktestFigures): string[] {
  const { mean, rmse, semiRmse, worst, worstWindow } = figures;
  return [printable(name), ...[capital, mean, rmse, semiRmse, worst].map(figure), worstWindow[0].date];
}

/** Each run and each distinct baseline on the history, and what to bear in mind. */
export function backtestTables(runs: readonly RunResult[]): string[] {
  return outcomesOf<BacktestResult>(runs, 'backtest').map((tested) => {
    const own = tested.map(({ run, result }) => row(shownName(run), run, result));
    const baselines = distinctBaselines(tested).map(({ type, figures, owners }) =>
      row(`baseline ${type}${whose(owners, tested)}`, owners[0].run, figures),
    );
    return [
      paragraph(`${tested[0].step}: hedging errors on a history (positive is a loss)`),
      table([HEAD, ...own, ...baselines], 0, 'right'),
      ...backtestCaveats(tested).map(({ fact, owners }) => paragraph(fact + whose(owners, tested), '- ')),
    ].join('');
  });
}
