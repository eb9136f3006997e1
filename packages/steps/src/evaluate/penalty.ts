import { canonicalJson, type EvaluateResult, type Notation, type Outcome, type PlacedRun } from '@longhedge/core';
import { moneyNotation } from '@longhedge/core/presentation';
import { addsPenalty } from './extras.js';
import { type Measure, PENALTY } from './measures.js';

type Scored = Outcome<EvaluateResult>;

/** The page shows the CVaR at every level. */
export function hasOwnPenalty({ result }: Scored): boolean {
  return addsPenalty(result, Object.keys(result.cvar));
}

/** Those of `runs` whose penalties are in the units of this run's. */
export function withSameLoss<Item extends PlacedRun>({ run }: PlacedRun, runs: readonly Item[]): Item[] {
  return runs.filter((other) => canonicalJson(other.run.settings.loss) === canonicalJson(run.settings.loss));
}

/** A penalty need not be money, so it has a notation of its own. */
export function penaltyNotation(runs: readonly Scored[]): Notation {
  return moneyNotation(runs.map(({ result }) => result.penalty));
}

/** The notation of a measure for the first of `runs`, in a figure that concerns them all. */
export function notationFor(measure: Measure, runs: readonly Scored[]): Notation {
  return measure === PENALTY ? penaltyNotation(runs) : notationOf(runs[0]);
}

export function notationOf({ run, result }: Scored): Notation {
  return moneyNotation([run.capital, result.rmse]);
}
