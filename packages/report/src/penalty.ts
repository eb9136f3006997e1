import type { EvaluateResult } from '@longhedge/core';
import { isNumber, moneyNotation, type Notation } from './format.js';
import { fingerprint } from './plain.js';
import type { Outcome } from './runs.js';

type Scored = Outcome<EvaluateResult>;

/** Two sums of the same terms agree to this share. */
const ROUNDING = 1e-9;

/** Whether a run's mean loss is news: neither a CVaR in the table, nor the square of its RMSE or semi-RMSE. */
export function hasOwnPenalty({ result }: Scored): boolean {
  const { penalty } = result;
  const known = [result.rmse ** 2, result.semiRmse ** 2, ...Object.values(result.cvar)];
  return isNumber(penalty) && known.every((figure) => Math.abs(figure - penalty) > ROUNDING * Math.abs(penalty));
}

/** Those of `runs` whose penalties are in the units of this run's. */
export function withSameLoss({ run }: Scored, runs: readonly Scored[]): Scored[] {
  return runs.filter((other) => fingerprint(other.run.settings.loss) === fingerprint(run.settings.loss));
}

/** A penalty need not be money, so it has a notation of its own. */
export function penaltyNotation(runs: readonly Scored[]): Notation {
  return moneyNotation(runs.map(({ result }) => result.penalty));
}
