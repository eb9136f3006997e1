import type { Comparison, EvaluateResult, Outcome, Row, Section } from '@longhedge/core';
import { formatNumber, isNumber } from '@longhedge/core/presentation';
import { footnote, paragraph, prose, small } from '../layout.js';
import { sameCapital } from './comparable.js';
import { judged, NOISE_LIMIT, pairingOf } from './gaps.js';
import { type Measure, PENALTY, riskMeasures } from './measures.js';
import { hasOwnPenalty, notationFor, notationOf } from './penalty.js';

type Scored = Outcome<EvaluateResult>;

interface Pair extends Scored {
  readonly reference: Scored;
  readonly comparison: Comparison;
  /** −1 where the comparison was stored the other way round. */
  readonly sign: number;
}

/**
 * Gives each run one earlier run on the same paths as its reference, by preference one with the same capital. The
 * reference is of its own group, unless no run there shares its paths.
 */
function choosePairs(outcomes: readonly Scored[], comparisons: readonly Comparison[]): Pair[] {
  const pairing = pairingOf(comparisons);
  return outcomes.flatMap((outcome, index) => {
    const { run, groupKey } = outcome;
    const all = outcomes.flatMap((reference, place) => {
      const paired = pairing(outcome, reference);
      return paired ? [{ ...paired, reference, place }] : [];
    });
    const near = all.filter(({ reference }) => reference.groupKey === groupKey);
    const earlier = (near.length > 0 ? near : all).filter(({ place }) => place < index);
    const chosen = earlier.find(({ reference }) => sameCapital(reference.run, run)) ?? earlier.at(0);
    return chosen ? [{ ...outcome, ...chosen }] : [];
  });
}

function row(pair: Pair, measures: readonly Measure[]): Row {
  const { run, reference, comparison, sign } = pair;
  const { unit, decimals } = notationOf(pair);
  const against = reference.groupKey === pair.groupKey ? reference.name : reference.fullName;
  const extraCapital = (run.capital ?? NaN) - (reference.run.capital ?? NaN);
  const cells = [
    [pair.name, small(`less ${against}`)],
    sameCapital(run, reference.run) ? 'same' : formatNumber(extraCapital, { unit, decimals: decimals + 1 }, true),
    ...measures.map((measure) =>
      judged(
        sign * (measure.of(comparison) ?? NaN),
        measure.of(comparison.standardErrors),
        notationFor(measure, [pair, reference]),
      ),
    ),
  ];
  return { group: pair.group, cells };
}

/** Each run against one reference that was scored on the same paths. */
export function differencesSection(outcomes: readonly Scored[], comparisons: readonly Comparison[]): Section {
  const pairs = choosePairs(outcomes, comparisons);
  const measures = riskMeasures(pairs.map(({ comparison }) => comparison));
  if (pairs.some((pair) => hasOwnPenalty(pair) && isNumber(PENALTY.of(pair.comparison)))) measures.push(PENALTY);
  const columns = ['Run', 'Capital', ...measures.map(({ title }) => title)];
  return {
    title: 'Paired differences',
    order: 12,
    before: [
      paragraph`Each row is one run’s figure less that of a reference run on the very same paths, so luck that they
        share cancels. A figure is ${{ text: '▼ lower', style: 'lower' }} or ${{ text: '▲ higher', style: 'higher' }} when
        the difference exceeds ${String(NOISE_LIMIT)} standard errors, and otherwise
        ${{ text: '≈ within noise', style: 'noise' }}. Where the capital differs, part of the difference is owed to the
        capital and not to the hedge.`,
    ],
    parts: [{ kind: 'table', columns, rows: pairs.map((pair) => row(pair, measures)), terminal: false }],
    after: [
      footnote(prose`The standard errors cover the choice of test paths, not the luck of training: another seed trains
        another network. Every pair is in ${{ text: 'results.json', style: 'code' }}.`),
    ],
  };
}
