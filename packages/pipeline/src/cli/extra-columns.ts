import type { EvaluateResult, RunResult } from '@longhedge/core';
import { isRecord } from '../text.js';
import { figure } from './format.js';

interface Scored {
  readonly run: RunResult;
  readonly result: EvaluateResult;
}

function hasFrictions({ run: { settings }, result }: Scored): boolean {
  const blocks: unknown[] = isRecord(settings.hedge) ? [settings.hedge.instruments].flat() : [];
  return result.costs > 0 || result.atLimit > 0 || blocks.filter(isRecord).some(({ cost, limits }) => cost || limits);
}

/** Whether the mean loss is none of the figures in the table, nor the square of one. */
function addsPenalty({ penalty, rmse, semiRmse, cvar }: EvaluateResult, levels: readonly string[]): boolean {
  const shown = [rmse ** 2, semiRmse ** 2, ...levels.map((level) => cvar[level])];
  return Number.isFinite(penalty) && !shown.some((value) => Math.abs(value - penalty) <= 1e-9 * Math.abs(penalty));
}

/** The columns that only some studies need, each as its heading and then a cell for each of `rows`. */
export function extraColumns(rows: readonly Scored[], levels: readonly string[]): string[][] {
  const column = (title: string, cell: (result: EvaluateResult) => string): string[] => [
    title,
    ...rows.map(({ result }) => cell(result)),
  ];
  const columns: string[][] = [];
  if (rows.some(({ result }) => addsPenalty(result, levels)))
    columns.push(column('penalty', ({ penalty }) => figure(penalty)));
  if (rows.some(hasFrictions)) {
    columns.push(
      column('costs', ({ costs }) => figure(costs)),
      column('turnover', ({ turnover }) => figure(turnover)),
      column('at limit', ({ atLimit }) => (Number.isFinite(atLimit) ? `${(100 * atLimit).toFixed(1)}%` : '')),
    );
  }
  return columns;
}
