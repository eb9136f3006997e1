import type { Comparison, Estimate, EvaluateResult, Notation, Outcome, Row, Section } from '@longhedge/core';
import { formatNumber, isNumber } from '@longhedge/core/presentation';
import { footnote, paragraph, prose, small } from '../layout.js';
import { sameCapital } from './comparable.js';
import { notationOf } from './errors-table.js';
import { type Measure, riskMeasures } from './measures.js';
import { hasOwnPenalty, penaltyNotation } from './penalty.js';

type Scored = Outcome<EvaluateResult>;

/** A table holds many differences, so the usual two standard errors would flag some by chance. */
const NOISE_LIMIT = 3;

/** A comparison has it only when both runs have the same loss. */
const PENALTY: Measure = { title: 'Penalty', ranks: true, of: ({ penalty }) => penalty };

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
  const key = (step: string, run: string, against: string): string => JSON.stringify([step, run, against]);
  const stored = new Map(comparisons.map((one) => [key(one.step, one.run, one.against), one]));
  return outcomes.flatMap((outcome, index) => {
    const { step, run, groupKey } = outcome;
    const all = outcomes.flatMap((reference, place) => {
      const forward = stored.get(key(step, run.id, reference.run.id));
      const comparison = forward ?? stored.get(key(step, reference.run.id, run.id));
      return comparison ? [{ reference, comparison, sign: forward ? 1 : -1, place }] : [];
    });
    const near = all.filter(({ reference }) => reference.groupKey === groupKey);
    const earlier = (near.length > 0 ? near : all).filter(({ place }) => place < index);
    const chosen = earlier.find(({ reference }) => sameCapital(reference.run, run)) ?? earlier.at(0);
    return chosen ? [{ ...outcome, ...chosen }] : [];
  });
}

function difference({ comparison, sign }: Pair, { of }: Measure, notation: Notation): Estimate | undefined {
  const [stored, standardError] = [of(comparison), of(comparison.standardErrors)];
  if (!isNumber(stored) || !isNumber(standardError)) return undefined;
  const value = sign * stored;
  // Two routes to one hedge differ by rounding alone, with next to no standard error.
  const beyondNoise =
    Math.abs(value) > NOISE_LIMIT * standardError && formatNumber(value, notation) !== formatNumber(0, notation);
  return { value, standardError, notation, mark: !beyondNoise ? 'noise' : value < 0 ? 'lower' : 'higher' };
}

function row(pair: Pair, measures: readonly Measure[]): Row {
  const { run, reference } = pair;
  const finer = ({ unit, decimals }: Notation): Notation => ({ unit, decimals: decimals + 1 });
  const [money, penalty] = [notationOf(pair), penaltyNotation([pair, reference])].map(finer);
  const against = reference.groupKey === pair.groupKey ? reference.name : reference.fullName;
  const extraCapital = (run.capital ?? NaN) - (reference.run.capital ?? NaN);
  const cells = [
    [pair.name, small(`less ${against}`)],
    sameCapital(run, reference.run) ? 'same' : formatNumber(extraCapital, money, true),
    ...measures.map((measure) => difference(pair, measure, measure === PENALTY ? penalty : money)),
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
