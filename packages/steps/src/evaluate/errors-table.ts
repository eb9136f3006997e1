import type {
  BaselineFigures,
  Cell,
  Estimate,
  EvaluateResult,
  Notation,
  Outcome,
  Row,
  Section,
  Table,
} from '@longhedge/core';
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
import {
  baselineRow,
  columns,
  estimate,
  footnote,
  labelOf,
  paragraph,
  reportColumns,
  runRow,
  strong,
} from '../layout.js';
import { type SharedBaseline, sharedBaselines } from './baselines.js';
import { comparableSets } from './comparable.js';
import { type Measure, measureColumns, riskMeasures } from './measures.js';
import { hasOwnPenalty, notationOf, penaltyNotation, withSameLoss } from './penalty.js';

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
  'The mean of the run’s own loss, which training minimises. It compares only among runs that have the same loss. ' +
    'A loss on the path takes it from the surplus on every date, in money today, and not from the error at maturity.',
];

/** A, B, … Z, AA, AB, … */
function letter(index: number): string {
  return (index >= 26 ? letter(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}

/** A run or a baseline in the table. A baseline has the settings and the capital of a run that it serves. */
type Entry = Outcome<Omit<BaselineFigures, 'difference'>>;
type Reading = (figures: Entry['result']) => number | undefined;

/** An entry's figure, marked when none of `peers` has less. */
function marked(of: Reading, { result }: Entry, peers: readonly Entry[], notation: Notation): Estimate {
  const rivals = peers.map((peer) => of(peer.result)).filter(isNumber);
  // Figures that print alike are tied, and nothing is marked when all are tied.
  const [own, least, most] = [of(result), Math.min(...rivals), Math.max(...rivals)].map((each) =>
    formatNumber(each, notation),
  );
  return { value: of(result), notation, mark: own === least && least !== most ? 'best' : undefined };
}

/** A baseline has no one penalty when its runs have different losses. */
function entryOf({ figures, owners }: SharedBaseline): Entry {
  const oneLoss = withSameLoss(owners[0], owners).length === owners.length;
  const standardErrors = { ...figures.standardErrors, penalty: NaN };
  return { ...owners[0], result: oneLoss ? figures : { ...figures, penalty: NaN, standardErrors } };
}

function rowsOf(outcomes: readonly Scored[], measures: readonly Measure[], hasPenalty: boolean): Row[] {
  const baselines = sharedBaselines(outcomes);
  const spansGroups = ({ owners }: SharedBaseline): boolean => byGroup(owners).length > 1;

  /** The cells up to the worst error. `run` is the entry itself, or a run that it serves. */
  const cellsOf = (entry: Entry, run: Scored, members: readonly Scored[], sets: readonly Scored[][]): Cell[] => {
    const [money, errors] = [notationOf(run), entry.result.standardErrors];
    const set = sets.find((each) => each.includes(run));
    const runs = members.length > 0 ? (set ?? [run]) : [];
    const peers = [
      ...runs,
      ...baselines.filter(({ owners }) => owners.some((each) => runs.includes(each))).map(entryOf),
    ];
    const tag = set && set.length < members.length ? letter(sets.indexOf(set)) : undefined;
    const penalty = (): Estimate => ({
      ...marked(
        (each) => each.penalty,
        entry,
        withSameLoss(run, peers),
        penaltyNotation(withSameLoss(run, [run, ...members])),
      ),
      standardError: errors.penalty,
    });
    return [
      { ...estimate(money, run.run.capital), tag },
      ...measures.map(({ of, ranks }) => ({
        ...marked(of, entry, ranks ? peers : [], money),
        standardError: of(errors),
      })),
      ...(hasPenalty ? [penalty()] : []),
      marked(({ worst }) => worst, entry, peers, money),
    ];
  };
  const rowOf = (baseline: SharedBaseline, members: readonly Scored[], sets: readonly Scored[][]): Row => {
    const { type, owners } = baseline;
    const served = outcomes.filter(({ result }) => result.baselines && Object.hasOwn(result.baselines, type));
    const cells = [...cellsOf(entryOf(baseline), owners[0], members, sets), undefined, undefined];
    // The names of all its runs would swamp the terminal's table.
    const more = owners.length > 1 ? ' and others' : '';
    const label = owners.length < served.length ? `${type} of ${labelOf(owners[0])}${more}` : `baseline ${type}`;
    return { ...baselineRow(type, owners, served, cells), label };
  };

  const grouped = byGroup(outcomes).flatMap((members) => {
    const sets = comparableSets(members);
    const runs = members.map((member) => {
      const { skew, exposure, standardErrors: errors } = member.result;
      const units = Math.abs(exposure) >= 10 ? moneyNotation([exposure]) : fixed(3);
      const shape = [estimate(fixed(2), skew, errors.skew), estimate(units, exposure, errors.exposure)];
      return runRow(member, [...cellsOf(member, member, members, sets), ...shape]);
    });
    const own = baselines.filter((each) => !spansGroups(each) && members.includes(each.owners[0]));
    return [...runs, ...own.map((each) => rowOf(each, members, sets))];
  });
  return [...grouped, ...baselines.filter(spansGroups).map((each) => rowOf(each, [], []))];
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
    rows: rowsOf(outcomes, measures, hasPenalty),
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
    paragraph`The ${{ text: 'lowest risk', style: 'best' }} is marked only among runs of one group, and their baselines, that share the market,
      the claim, the number of paths and the capital, since more capital lowers losses whatever the hedge. Where only some
      of them do, they share a letter beside their capital. A mark alone does not show that a lead is beyond noise.`,
  ].slice(0, byGroup(outcomes).some((members) => members.length > 1 || members[0].result.baselines) ? 2 : 1);
  return {
    title: 'Hedging errors',
    order: 10,
    before,
    parts: [errorsTable(outcomes), footnote(`Test paths for each run: ${paths}.${stressed}`)],
    after: [{ kind: 'glossary', terms: outcomes.some(hasOwnPenalty) ? [...GLOSSARY, PENALTY_ENTRY] : GLOSSARY }],
  };
}
