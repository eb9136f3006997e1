import type { EvaluateResult, RunResult } from '@longhedge/core';
import { valueAt } from '@longhedge/core/presentation';

/** Two sums of the same terms agree to this share. */
const ROUNDING = 1e-9;

/** The settings tell of a cost that is never paid or a limit that never binds; the results, of one that is built in. */
export function hasFrictions({ run, result }: { readonly run: RunResult; readonly result: EvaluateResult }): boolean {
  if (result.costs > 0 || result.atLimit > 0) return true;
  const instruments = [valueAt(run.settings, 'hedge', 'instruments')].flat();
  return instruments.some((block) => valueAt(block, 'cost') || valueAt(block, 'limits'));
}

export function isPenalty({ penalty }: EvaluateResult, amount: number): boolean {
  return Math.abs(amount - penalty) <= ROUNDING * Math.abs(penalty);
}

/** Whether the mean loss is news: neither a CVaR at one of the `levels` shown, nor the square of the RMSE or semi-RMSE. */
export function addsPenalty(result: EvaluateResult, levels: readonly string[]): boolean {
  const { penalty, rmse, semiRmse, cvar } = result;
  const shown = [rmse ** 2, semiRmse ** 2, ...levels.map((level) => cvar[level])];
  return Number.isFinite(penalty) && !shown.some((each) => isPenalty(result, each));
}
