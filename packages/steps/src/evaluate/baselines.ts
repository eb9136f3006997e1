import type { BaselineFigures, EvaluateResult, Outcome, Row, Section, Table } from '@longhedge/core';
import { distinct, valueAt } from '@longhedge/core/presentation';
import { columns, footnote, paragraph, runRow, small } from '../layout.js';
import { judged, NOISE_LIMIT } from './gaps.js';
import { type Measure, ownMeasure, PENALTY, riskMeasures } from './measures.js';
import { notationFor } from './penalty.js';

type Scored = Outcome<EvaluateResult>;

/** A baseline, with the runs that it was scored beside. */
export interface SharedBaseline {
  readonly type: string;
  readonly figures: BaselineFigures;
  readonly owners: Scored[];
}

/** Figures this close, as a share of the RMSE, are those of one hedge on the same paths. */
const TOLERANCE = 1e-6;

/** How a baseline is called in a sentence. */
export const baselineName = (type: string): string => (type === 'none' ? 'no hedge' : type);

function sameFigures(a: BaselineFigures, b: BaselineFigures | EvaluateResult): boolean {
  return (['mean', 'rmse', 'worst'] as const).every((name) => Math.abs(a[name] - b[name]) <= TOLERANCE * a.rmse);
}

/** The baselines of these runs. Those of one type with the same figures count as one, and as none if a run is the same. */
export function sharedBaselines(outcomes: readonly Scored[]): SharedBaseline[] {
  const baselines: SharedBaseline[] = [];
  for (const outcome of outcomes) {
    for (const [type, figures] of Object.entries(outcome.result.baselines ?? {})) {
      const isRun = ({ run, result }: Scored): boolean =>
        sameFigures(figures, result) && valueAt(run.settings, 'policy', 'type') === type;
      if (outcomes.some(isRun)) continue;
      const known = baselines.find((each) => each.type === type && sameFigures(figures, each.figures));
      if (known) known.owners.push(outcome);
      else baselines.push({ type, figures, owners: [outcome] });
    }
  }
  return baselines;
}

export const baselineTypes = (outcomes: readonly Scored[]): string[] =>
  distinct(outcomes.flatMap(({ result }) => Object.keys(result.baselines ?? {})));

/** A run's figure less that of its baseline of this type, if it has one. */
export function gapTo(type: string, outcome: Scored, measure: Measure): ReturnType<typeof judged> {
  const baseline = valueAt(outcome.result.baselines, type) as BaselineFigures | undefined;
  if (!baseline) return undefined;
  const { difference } = baseline;
  return judged(measure.of(difference), measure.of(difference.standardErrors), notationFor(measure, [outcome]));
}

function everyMeasureTable(runs: readonly Scored[]): Table {
  const measures = riskMeasures(runs.map(({ result }) => result));
  if (runs.some(({ result }) => ownMeasure(result) === PENALTY)) measures.push(PENALTY);
  const rows = runs.flatMap((run) =>
    baselineTypes([run]).map((type): Row => ({
      group: run.group,
      cells: [[run.name, small(`less ${baselineName(type)}`)], ...measures.map((each) => gapTo(type, run, each))],
    })),
  );
  const titles = ['Run', ...measures.map(({ title }) => title)];
  return { kind: 'table', columns: titles, rows, terminal: false, folded: 'The differences in every measure' };
}

/** Each run less its baselines: in the measure of its own loss, and then in all. */
export function baselinesSection(outcomes: readonly Scored[]): Section {
  const runs = outcomes.filter((outcome) => baselineTypes([outcome]).length > 0);
  const types = baselineTypes(runs);
  const ownLoss: Table = {
    kind: 'table',
    columns: columns('Run', 'Measure', ...types.map((type) => `Less ${baselineName(type)}`)),
    rows: runs.map((run) => {
      const measure = ownMeasure(run.result);
      return runRow(run, [measure.title, ...types.map((type) => gapTo(type, run, measure))]);
    }),
    terminal: { title: 'against the baselines, by each run’s own loss (negative is better)' },
  };
  return {
    title: 'Against the baselines',
    order: 10.5,
    before: [
      paragraph`A run’s figure less that of a baseline with the same instruments and capital, on the very same paths.
        The measure is the one that the run’s own loss minimises. The run is ${{ text: '▼ better', style: 'lower' }} or
        ${{ text: '▲ worse', style: 'higher' }} when the difference exceeds ${String(NOISE_LIMIT)} paired standard errors,
        and otherwise ${{ text: '≈ within noise', style: 'noise' }}.`,
    ],
    parts: [ownLoss, everyMeasureTable(runs)],
    after: [footnote('The baselines’ own figures are in the table of hedging errors.')],
  };
}
