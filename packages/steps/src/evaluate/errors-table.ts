import type { Estimate, EvaluateResult, Notation, Outcome, Row, Section, Table } from '@longhedge/core';
import {
  byGroup,
  counted,
  distinct,
  fixed,
  formatNumber,
  isNumber,
  moneyNotation,
  valueAt,
} from '@longhedge/core/presentation';
import { columns, estimate, footnote, paragraph, reportColumns, runRow, strong } from '../layout.js';
import { comparableSets } from './comparable.js';
import { type Measure, measureColumns, riskMeasures } from './measures.js';
import { hasOwnPenalty, penaltyNotation, withSameLoss } from './penalty.js';

type Scored = Outcome<EvaluateResult>;

const GLOSSARY: [string, string][] = [
  ['Capital', 'What the hedge starts with, in money today.'],
  ['Mean', 'The average error. Below zero, the hedge ends with a surplus on average.'],
  ['RMSE', 'The root mean square of the error. It counts a surplus as much as a shortfall.'],
  ['Semi-RMSE', 'The same with every surplus set to zero, so that only shortfalls count.'],
  ['VaR', 'The error that is not exceeded with the stated probability.'],
  ['CVaR', 'The average error beyond the VaR: the conditional tail expectation (CTE).'],
  ['Worst', 'The largest error on any one path. It is noisy and grows with the number of paths.'],
  ['Skew', 'Above zero, the long tail is on the side of losses.'],
  ['Exposure', 'The units of the underlying that the hedge amounts to, on average. Below zero is short.'],
];

const PENALTY_ENTRY: [string, string] = [
  'Penalty',
  'The mean of the run’s own loss, which training minimises. It compares only among runs that have the same loss.',
];

export function notationOf({ run, result }: Scored): Notation {
  return moneyNotation([run.capital, result.rmse]);
}

/** A, B, … Z, AA, AB, … */
function letter(index: number): string {
  return (index >= 26 ? letter(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}

type Reading = (figures: EvaluateResult) => number | undefined;

/** A run's figure, marked when none of `peers` has less. */
function marked(of: Reading, { result }: Scored, peers: readonly Scored[], notation: Notation): Estimate {
  const rivals = peers.map((peer) => of(peer.result)).filter(isNumber);
  // Figures that print alike are tied, and nothing is marked when all are tied.
  const [own, least, most] = [of(result), Math.min(...rivals), Math.max(...rivals)].map((each) =>
    formatNumber(each, notation),
  );
  return { value: of(result), notation, mark: own === least && least !== most ? 'best' : undefined };
}

function groupRows(members: readonly Scored[], measures: readonly Measure[], hasPenalty: boolean): Row[] {
  const sets = comparableSets(members);
  return members.map((member) => {
    const { run, result } = member;
    const [money, errors] = [notationOf(member), result.standardErrors];
    const set = sets.find((peers) => peers.includes(member)) ?? [];
    const units = Math.abs(result.exposure) >= 10 ? moneyNotation([result.exposure]) : fixed(3);
    const tag = set.length > 0 && set.length < members.length ? letter(sets.indexOf(set)) : undefined;
    const penalty = (): Estimate => ({
      ...marked(
        (each) => each.penalty,
        member,
        withSameLoss(member, set),
        penaltyNotation(withSameLoss(member, members)),
      ),
      standardError: errors.penalty,
    });
    return runRow(member, [
      { ...estimate(money, run.capital), tag },
      ...measures.map(({ of, ranks }) => ({
        ...marked(of, member, ranks ? set : [], money),
        standardError: of(errors),
      })),
      ...(hasPenalty ? [penalty()] : []),
      marked(({ worst }) => worst, member, set, money),
      estimate(fixed(2), result.skew, errors.skew),
      estimate(units, result.exposure, errors.exposure),
    ]);
  });
}

function errorsTable(outcomes: readonly Scored[]): Table {
  const results = outcomes.map(({ result }) => result);
  const measures = riskMeasures(results);
  const hasPenalty = outcomes.some(hasOwnPenalty);
  const [{ paths }] = results;
  const sample = paths && results.every((result) => result.paths === paths) ? ` on ${counted(paths, 'path')}` : '';
  return {
    kind: 'table',
    columns: [
      ...columns('Run', 'Capital'),
      ...measureColumns(measures),
      ...(hasPenalty ? columns('Penalty') : []),
      ...columns('Worst'),
      ...reportColumns('Skew'),
      ...columns('Exposure'),
    ],
    rows: byGroup(outcomes).flatMap((members) => groupRows(members, measures, hasPenalty)),
    terminal: { title: `hedging errors${sample} (positive is a loss)`, standardErrors: false },
  };
}

/** The risk figures of every run. */
export function errorsSection(outcomes: readonly Scored[]): Section {
  const paths = distinct(outcomes.map(({ result }) => formatNumber(result.paths, fixed(0)))).join(' or ');
  const stressed = outcomes.some(({ run, step }) => valueAt(run.settings, 'steps', step, 'market') !== undefined)
    ? ' This step has a market of its own (see the settings); the capital and the policy are unchanged.'
    : '';
  const before = [
    paragraph`The hedging error is what is owed less what is held, in money at maturity:
      ${strong('a positive error is a loss')}. Under each estimate stands its standard error, the noise that comes from a
      finite number of paths.`,
    paragraph`The ${{ text: 'lowest risk', style: 'best' }} is marked only among runs of one group that share the market,
      the claim, the number of paths and the capital, since more capital lowers losses whatever the hedge. Where only some
      of them do, they share a letter beside their capital. A mark alone does not show that a lead is beyond noise.`,
  ].slice(0, byGroup(outcomes).some((members) => members.length > 1) ? 2 : 1);
  return {
    title: 'Hedging errors',
    order: 10,
    before,
    parts: [errorsTable(outcomes), footnote(`Test paths for each run: ${paths}.${stressed}`)],
    after: [{ kind: 'glossary', terms: outcomes.some(hasOwnPenalty) ? [...GLOSSARY, PENALTY_ENTRY] : GLOSSARY }],
  };
}
