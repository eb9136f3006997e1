import type { EvaluateResult, Outcome } from '@longhedge/core';
import { isNumber } from '@longhedge/core/presentation';
import { type Gap, judged, type Pairing } from './gaps.js';
import { type Measure, ownMeasure, PENALTY, riskMeasures } from './measures.js';
import { notationFor, withSameLoss } from './penalty.js';

type Scored = Outcome<EvaluateResult>;

/** Who has the least of one measure, among runs that may be ranked. */
export interface Verdict {
  readonly measure: Measure;
  readonly winner: Scored;
  /** The next best. */
  readonly rival: Scored;
  /** The winner's figure less the rival's. */
  readonly gap: Gap;
  readonly isPaired: boolean;
  readonly isClear: boolean;
}

/** The RMSE and the CVaR at the highest level that all of `runs` have. */
export function usualMeasures(runs: readonly Scored[]): Measure[] {
  const results = runs.map(({ result }) => result);
  const common = riskMeasures(results).filter(({ of }) => results.every((result) => isNumber(of(result))));
  return [
    ...common.filter(({ title }) => title === 'RMSE'),
    ...common.filter(({ title }) => title.startsWith('CVaR')).slice(-1),
  ];
}

/** The usual measures, and whatever else one of the runs was trained to lower and all of them have. */
function decidingMeasures(set: readonly Scored[]): Measure[] {
  const titles = [...usualMeasures(set), ...set.map(({ result }) => ownMeasure(result))].map(({ title }) => title);
  const oneLoss = withSameLoss(set[0], set).length === set.length;
  return [...riskMeasures(set.map(({ result }) => result)), ...(oneLoss ? [PENALTY] : [])].filter(
    ({ title, of }) => titles.includes(title) && set.every(({ result }) => isNumber(of(result))),
  );
}

/** Runs on different paths are taken to be independent. */
function duel(measure: Measure, winner: Scored, rival: Scored, pairing: Pairing): Verdict[] {
  const { of } = measure;
  const [own, other] = [winner.result, rival.result];
  const paired = pairing(winner, rival)?.comparison.standardErrors;
  const error = paired ? of(paired) : Math.hypot(of(own.standardErrors) ?? NaN, of(other.standardErrors) ?? NaN);
  const gap = judged(Number(of(own)) - Number(of(other)), error, notationFor(measure, [winner]));
  return gap ? [{ measure, winner, rival, gap, isPaired: paired !== undefined, isClear: gap.mark === 'lower' }] : [];
}

/** A verdict on each measure that decides among two or more runs. */
export function verdictsOf(set: readonly Scored[], pairing: Pairing): Verdict[] {
  return decidingMeasures(set).flatMap((measure) => {
    const [winner, rival] = set.toSorted((a, b) => Number(measure.of(a.result)) - Number(measure.of(b.result)));
    return duel(measure, winner, rival, pairing);
  });
}
