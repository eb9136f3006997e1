import type { Comparison, EvaluateResult } from '@longhedge/core';
import { sameCapital } from './comparable.js';
import { notationOf, stepHeading } from './comparison.js';
import { formatNumber, isNumber, MISSING, type Notation, standardError } from './format.js';
import { type Content, markup, type Section, table } from './html.js';
import { type Measure, riskMeasures } from './measures.js';
import { hasOwnPenalty, penaltyNotation } from './penalty.js';
import { byGroup, type Outcome } from './runs.js';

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

function difference({ comparison, sign }: Pair, { of }: Measure, money: Notation): Content {
  const [stored, error] = [of(comparison), of(comparison.standardErrors)];
  if (!isNumber(stored) || !isNumber(error)) return MISSING;
  const text = formatNumber(sign * stored, money, true);
  // Two routes to one hedge differ by rounding alone, with next to no standard error.
  const beyondNoise = Math.abs(stored) > NOISE_LIMIT * error && text !== formatNumber(0, money);
  const [verdict, symbol] = !beyondNoise ? ['noise', '≈'] : sign * stored < 0 ? ['lower', '▼'] : ['higher', '▲'];
  return [markup`<span class="${verdict}">${symbol} ${text}</span>`, standardError(error, money)];
}

function row(pair: Pair, measures: readonly Measure[]): Content[] {
  const { run, reference } = pair;
  const finer = ({ unit, decimals }: Notation): Notation => ({ unit, decimals: decimals + 1 });
  const [money, penalty] = [notationOf(pair), penaltyNotation([pair, reference])].map(finer);
  const against = reference.groupKey === pair.groupKey ? reference.name : reference.fullName;
  const extraCapital = (run.capital ?? NaN) - (reference.run.capital ?? NaN);
  return [
    markup`${pair.name}<small>less ${against}</small>`,
    sameCapital(run, reference.run) ? 'same' : formatNumber(extraCapital, money, true),
    ...measures.map((measure) => difference(pair, measure, measure === PENALTY ? penalty : money)),
  ];
}

/** Each run against one reference that was scored on the same paths. */
export function differencesSection(
  steps: readonly (readonly Scored[])[],
  comparisons: readonly Comparison[],
): Section | undefined {
  const tables = steps
    .map((outcomes) => choosePairs(outcomes, comparisons))
    .filter((pairs) => pairs.length > 0)
    .map((pairs) => {
      const measures = riskMeasures(pairs.map(({ comparison }) => comparison));
      if (pairs.some((pair) => hasOwnPenalty(pair) && isNumber(PENALTY.of(pair.comparison)))) measures.push(PENALTY);
      const groups = byGroup(pairs).map((members) => ({
        title: members[0].group,
        rows: members.map((pair) => row(pair, measures)),
      }));
      const columns = ['Run', 'Capital', ...measures.map(({ title }) => title)];
      return [stepHeading(pairs[0].step, steps), table('figures', columns, groups)];
    });
  if (tables.length === 0) return undefined;
  return {
    title: 'Paired differences',
    body: markup`<p>Each row is one run’s figure less that of a reference run on the very same paths, so luck that they
      share cancels. A figure is <span class="lower">▼ lower</span> or <span class="higher">▲ higher</span> when the
      difference exceeds ${NOISE_LIMIT} standard errors, and otherwise <span class="noise">≈ within noise</span>. Where
      the capital differs, part of the difference is owed to the capital and not to the hedge.</p>${tables}
      <p class="note">The standard errors cover the choice of test paths, not the luck of training: another seed trains
      another network. Every pair is in <code>results.json</code>.</p>`,
  };
}
