import type { RunResult } from '@longhedge/core';
import { evaluationsOf, levelsOf } from '../output/tables.js';
import { counted, printable } from '../text.js';
import { actuarialTables } from './actuarial-tables.js';
import { backtestTables } from './backtest-tables.js';
import { extraColumns } from './extra-columns.js';
import { figure, fits, table } from './format.js';
import { groupingNotes } from './grouping-notes.js';
import { shownName } from './outcomes.js';
import { equalRiskTables, priceTables } from './price-tables.js';

/** The extra columns stand beside the rows where they fit, and otherwise in a second table. */
function layOut(rows: readonly string[][], extras: readonly string[][]): string {
  const extra = (index: number): string[] => extras.map((column) => column[index]);
  const joined = rows.map((row, index) => [...row, ...extra(index)]);
  const tables =
    extras.length === 0 || fits(joined) ? [joined] : [rows, rows.map(([run], index) => [run, ...extra(index)])];
  return tables.map((each) => table(each, 0, 'right')).join('\n');
}

function evaluationTables(runs: readonly RunResult[]): string[] {
  const all = runs.flatMap((run) => evaluationsOf(run).map(([step, result]) => ({ run, step, result })));
  return [...new Set(all.map(({ step }) => step))].map((key) => {
    const rows = all.filter(({ step }) => step === key);
    const levels = levelsOf(rows.map(({ result }) => result)).slice(-2);
    const tails = levels.map((level) => `CVaR ${Number((Number(level) * 100).toPrecision(6))}`);
    const head = ['run', 'capital', 'mean', 'RMSE', 'semi-RMSE', ...tails, 'worst', 'exposure'];
    const body = rows.map(({ run, result: { mean, rmse, semiRmse, cvar, worst, exposure } }) => [
      shownName(run),
      ...[run.capital, mean, rmse, semiRmse, ...levels.map((level) => cvar[level]), worst].map(figure),
      Math.abs(exposure) < 10 ? exposure.toFixed(3).replace('-0.000', '0.000') : figure(exposure),
    ]);
    const [{ paths }] = rows.map(({ result }) => result);
    const sample = paths && rows.every(({ result }) => result.paths === paths) ? ` on ${counted(paths, 'path')}` : '';
    const tables = layOut([head, ...body], extraColumns(rows, levels));
    return `${printable(key)}: hedging errors${sample} (positive is a loss)\n${tables}`;
  });
}

/** The main figures of each run, and the runs that failed. */
export function summarise(runs: readonly RunResult[]): string {
  const failed = runs.filter(({ status }) => status === 'failed').map(shownName);
  const failures = `${failed.length} of ${counted(runs.length, 'run')} failed:`;
  const parts = [
    priceTables,
    equalRiskTables,
    groupingNotes,
    evaluationTables,
    actuarialTables,
    backtestTables,
  ].flatMap((show) => show(runs));
  if (failed.length > 0) parts.push(table([[failures, failed.join(', ')]], 1, 'left'));
  return parts.map((part) => `\n${part}`).join('');
}
