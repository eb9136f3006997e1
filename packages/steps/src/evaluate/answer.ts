import type { Comparison, EvaluateResult, Outcome, Text } from '@longhedge/core';
import { byGroup, distinct, formatNumber, groupBy } from '@longhedge/core/presentation';
import { prose, strong } from '../layout.js';
import { listed, MOST_TOLD, percent, range, subject, withError } from '../sentences.js';
import { baselineName, baselineTypes, gapTo } from './baselines.js';
import { comparableSets, obstacles } from './comparable.js';
import { type Gap, NOISE_LIMIT, pairingOf } from './gaps.js';
import { type Measure, ownMeasure, spoken } from './measures.js';
import { notationFor } from './penalty.js';
import { usualMeasures, type Verdict, verdictsOf } from './ranking.js';

type Scored = Outcome<EvaluateResult>;

const sizeOf = ({ value, standardError, notation }: Gap): string => withError(Math.abs(value), standardError, notation);
const isNil = ({ value, notation }: Gap): boolean => formatNumber(value, notation) === formatNumber(0, notation);
const figureOf = (measure: Measure, run: Scored, scale = run): string =>
  formatNumber(measure.of(run.result), notationFor(measure, [scale]));

/** A gap as a share of the other figure. It means nothing unless both figures are above zero. */
function shareOf({ value }: Gap, own: number | undefined = NaN): number {
  return own > 0 && own - value > 0 ? Math.abs(value) / (own - value) : NaN;
}

/** `, by 2% to 9%`, where every gap has a share. */
const byShares = (shares: readonly number[]): string =>
  shares.every(Number.isFinite) ? `, by ${range(shares, percent)}` : '';

function headline(verdicts: readonly Verdict[]): string {
  const clear = verdicts.filter(({ isClear }) => isClear);
  const winners = distinct(clear.map(({ winner }) => winner.name));
  if (winners.length === 0) return 'There is no clear winner.';
  const won = groupBy(clear, ({ measure }) => measure.title);
  if (winners.length > 1) {
    const byGroupToo = won.some((same) => same.some(({ winner }) => winner.name !== same[0].winner.name));
    return byGroupToo ? 'The winner differs from group to group.' : 'The winner depends on the measure.';
  }
  if (clear.length < verdicts.length) return `${winners[0]} wins wherever the lead is beyond noise.`;
  return `${winners[0]} wins on ${listed(won.map(([{ measure }]) => spoken(measure)))}.`;
}

function verdictSentence({ measure, winner, rival, gap, isClear, isPaired }: Verdict): string {
  const [own, other] = [winner, rival].map((run) => figureOf(measure, run, winner));
  if (isNil(gap)) return `${winner.name} and ${rival.name} tie on ${spoken(measure)}, at ${own}.`;
  const lead = `a lead of ${sizeOf(gap)}${isPaired ? '' : ' on different paths'}`;
  return (
    `${winner.name} has the lowest ${spoken(measure)}, ${own} against ${other} for ${rival.name}: ` +
    `${lead}, ${isClear ? 'beyond' : 'which is within'} noise.`
  );
}

/** The verdicts of several groups on one measure. */
function tallySentence(verdicts: readonly Verdict[]): string {
  const groups = ({ length }: readonly Verdict[]): string =>
    length === verdicts.length && length > 1 ? `all ${length} groups` : `${length} of ${verdicts.length}`;
  const [clear, close] = [true, false].map((wanted) => verdicts.filter(({ isClear }) => isClear === wanted));
  const wins = groupBy(clear, ({ winner }) => winner.name)
    .sort((a, b) => b.length - a.length)
    .map((won) => {
      const shares = won.map(({ gap, measure, winner }) => shareOf(gap, measure.of(winner.result)));
      return `${won[0].winner.name} is lowest in ${groups(won)}${byShares(shares)}`;
    });
  const rest = close.length > 0 ? [`the lead is within noise in ${groups(close)}`] : [];
  return `On ${spoken(verdicts[0].measure)}, ${[...wins, ...rest].join('; ')}.`;
}

/** A paragraph for each set of names that are ranked, which sums up the groups in which they meet. */
function rankings(sets: readonly Scored[][], comparisons: readonly Comparison[], all: readonly Scored[]): Text[] {
  const pairing = pairingOf(comparisons);
  return groupBy(sets, (set) => JSON.stringify(set.map(({ name }) => name))).flatMap((alike) => {
    const verdicts = alike.flatMap((set) => verdictsOf(set, pairing));
    if (verdicts.length === 0) return [];
    const [first] = alike;
    const isWhole = all.every(({ name }) => first.some((member) => member.name === name));
    const place = alike.length === 1 && byGroup(all).length > 1 ? `In ${first[0].group}` : '';
    const names = isWhole ? '' : listed(first.map(({ name }) => name));
    const scope = [place, names && `${place ? 'among' : 'Among'} ${names}`].filter(Boolean).join(', ');
    const sentences =
      alike.length === 1
        ? verdicts.map(verdictSentence)
        : groupBy(verdicts, ({ measure }) => measure.title).map(tallySentence);
    return [[scope && `${scope}: `, strong(headline(verdicts)), ` ${sentences.join(' ')}`]];
  });
}

/** The figures of runs that have no rival. */
function figureSentences(runs: readonly Scored[]): Text[] {
  const measures = usualMeasures(runs);
  if (runs.length === 0 || measures.length === 0) return [];
  if (runs.length > MOST_TOLD) {
    const ranges = measures.map(
      (each) => `${spoken(each)} is ${range(runs.map(({ result }) => Number(each.of(result))))}`,
    );
    return [`Over ${runs.length} runs that have no rival, ${listed(ranges)}.`];
  }
  const sentences = runs.map((run) => {
    const figures = measures.map(({ of, title }, i) => {
      const amount = withError(of(run.result), of(run.result.standardErrors), notationFor(measures[i], [run]));
      return `${title === 'RMSE' ? 'an' : 'a'} ${title} of ${amount}`;
    });
    return prose`${strong(subject(run))} leaves errors with ${listed(figures)}. `;
  });
  return [sentences];
}

/** Why some runs of a group are not ranked against the others. */
function unranked(groups: readonly Scored[][]): Text[] {
  const causes = distinct(groups.flatMap(obstacles));
  if (causes.length === 0) return [];
  const capital = causes.includes('capital') ? ' More capital lowers losses whatever the hedge.' : '';
  return [`Runs that differ in ${listed(causes)} cannot be compared, and are not ranked against each other.${capital}`];
}

const STANDING = { lower: 'better than', higher: 'worse than', noise: 'within noise of' } as const;

function standingSentence(run: Scored): Text {
  const measure = ownMeasure(run.result);
  const clauses = baselineTypes([run]).flatMap((type) => {
    const gap = gapTo(type, run, measure);
    if (!gap) return [];
    if (isNil(gap)) return [`the same as ${baselineName(type)}`];
    const share = shareOf(gap, measure.of(run.result));
    const size =
      gap.mark === 'noise' ? `(${gap.value < 0 ? 'ahead' : 'behind'} by ${sizeOf(gap)})` : `by ${sizeOf(gap)}`;
    const part = gap.mark !== 'noise' && Number.isFinite(share) ? ` (${percent(share)})` : '';
    return [`${STANDING[gap.mark]} ${baselineName(type)} ${size}${part}`];
  });
  return clauses.length > 0 ? `${subject(run)} is ${clauses.join(', and ')}, in ${spoken(measure)}. ` : '';
}

function standingTally(type: string, runs: readonly Scored[]): Text {
  const gaps = runs.flatMap((run) => {
    const measure = ownMeasure(run.result);
    const gap = gapTo(type, run, measure);
    return gap ? [{ run, mark: gap.mark, share: shareOf(gap, measure.of(run.result)) }] : [];
  });
  const clauses = (['lower', 'noise', 'higher'] as const).flatMap((mark) => {
    const some = gaps.filter((gap) => gap.mark === mark);
    if (some.length === 0) return [];
    const how =
      some.length === gaps.length && gaps.length > 1 ? `all ${gaps.length}` : `${some.length} of ${gaps.length}`;
    const size = mark === 'noise' ? '' : byShares(some.map(({ share }) => share));
    const names = mark === 'higher' ? ` (${listed(some.map(({ run }) => run.fullName))})` : '';
    return [`${how} runs ${some.length === 1 ? 'is' : 'are'} ${STANDING[mark]} ${baselineName(type)}${size}${names}`];
  });
  return clauses.length > 0 ? `${clauses.join('; ').replace(/^all/, 'All')}. ` : '';
}

/** How the runs stand against their baselines, each by its own loss. */
function standings(outcomes: readonly Scored[]): Text[] {
  const runs = outcomes.filter((outcome) => baselineTypes([outcome]).length > 0);
  if (runs.length === 0) return [];
  const sentences =
    runs.length > MOST_TOLD ? baselineTypes(runs).map((type) => standingTally(type, runs)) : runs.map(standingSentence);
  return [
    prose`${strong(`Against the baselines, by ${runs.length > 1 ? 'each run’s' : 'its'} own loss:`)} ${sentences}`,
  ];
}

/** A bet can win on every figure that is shown, so it is named before them. */
function bets(outcomes: readonly Scored[]): Text[] {
  const runs = outcomes.filter(({ result }) => result.bet);
  if (runs.length === 0) return [];
  const fact = `${listed(runs.map(subject))} ${runs.length > 1 ? 'are bets' : 'is a bet'} on the market.`;
  return [[strong(fact), ' A lead that follows may rest on the risk premium; see the warnings.']];
}

/** Which hedge won, by how much and how surely. */
export function answerOf(outcomes: readonly Scored[], comparisons: readonly Comparison[]): Text[] {
  const groups = byGroup(outcomes);
  const sets = groups.flatMap(comparableSets);
  const ranked = new Set(sets.flat());
  const [among, against] = [rankings(sets, comparisons, outcomes), standings(outcomes)];
  const noise = `A difference is beyond noise above ${NOISE_LIMIT} of its standard errors (±), which are paired where the paths are the same. They cover the choice of test paths, not the luck of training.`;
  return [
    ...bets(outcomes),
    ...among,
    ...figureSentences(outcomes.filter((outcome) => !ranked.has(outcome))),
    ...unranked(groups),
    ...against,
    ...(among.length + against.length > 0 ? [{ text: noise, style: 'small' } as const] : []),
  ];
}
