import { canonicalJson, type EvaluateResult, type Notation, type Outcome } from '@longhedge/core';
import { moneyNotation } from '@longhedge/core/presentation';
import { addsPenalty } from './extras.js';

type Scored = Outcome<EvaluateResult>;

/** The page shows the CVaR at every level. */
export function hasOwnPenalty({ result }: Scored): boolean {
  return addsPenalty(result, Object.keys(result.cvar));
}

/** Those of `runs` whose penalties are in the units of this run's. */
export function withSameLoss({ run }: Scored, runs: readonly Scored[]): Scored[] {
  return runs.filter((other) => canonicalJson(other.run.settings.loss) === canonicalJson(run.settings.loss));
}

/** A penalty need not be money, so it has a notation of its own. */
export function penaltyNotation(runs: readonly Scored[]): Notation {
  return moneyNotation(runs.map(({ result }) => result.penalty));
}
