import {
  canonicalJson,
  type LineChart,
  type Outcome,
  type Presentation,
  type Section,
  type TrainResult,
} from '@longhedge/core';
import {
  counted,
  duration,
  groupBy,
  inline,
  isRecord,
  moneyNotation,
  PERCENT,
  SEPARATOR,
} from '@longhedge/core/presentation';
import {
  columns,
  count,
  estimate,
  figuresOf,
  panelsOf,
  paragraph,
  prefixed,
  prose,
  reportColumns,
  sharedRows,
  strong,
} from '../layout.js';
import { budgetSection } from './budget.js';
import { keptAnswer, keptSection } from './kept.js';

function lossName(loss: unknown): string {
  if (!isRecord(loss)) return 'loss';
  const { type, ...parameters } = loss;
  return `loss ${inline(type)} ${Object.keys(parameters).length > 0 ? inline(parameters) : ''}`.trim();
}

/** Losses have different units, so each has panels of its own. */
function learningChart(runs: readonly Outcome<TrainResult>[]): LineChart {
  const trained = runs.filter(({ result }) => result.curve?.length);
  const panels = groupBy(trained, ({ run }) => canonicalJson(run.settings.loss)).flatMap((sameLoss) =>
    panelsOf(sameLoss, ({ result: { curve = [], bestUpdate } }) => {
      const line = curve.map(({ update, validation }) => ({ x: update, y: validation }));
      const faint = curve.map(({ update, training }) => ({ x: update, y: training }));
      return { points: line, faint, dots: line.filter(({ x }) => x === bestUpdate) };
    }).map(({ title, lines }) => ({
      title: [title, lossName(sameLoss[0].run.settings.loss)].filter(Boolean).join(SEPARATOR),
      lines,
    })),
  );
  const times = trained.map(({ fullName, result }) => `${fullName}: ${duration(result.seconds)}`);
  const seconds = trained.reduce((sum, { result }) => sum + result.seconds, 0);
  return {
    kind: 'line',
    x: { title: 'Updates', scale: 'from-zero' },
    y: { title: 'Mean loss', scale: 'log' },
    panels,
    caption: [
      prose`The penalty that training minimises, as training went on. The strong line is measured on validation
      paths that the network is not trained on, the pale one on the training batches, and the dot marks the weights that
      were kept. A line that still falls at its end asks for more effort, or more updates.`,
      prose`Each loss has its own units, so different
      losses have separate panels. Baselines are solved and have no curve. Training ${counted(trained.length, 'network')}
      took ${duration(seconds)}${trained.length > 1 ? ` in all (${times.join('; ')})` : ''}.`,
    ],
  };
}

/** The error of the quicker claim that stood in for the real one in training. */
function groupingSection(outcomes: readonly Outcome<TrainResult>[]): Section {
  const rows = sharedRows(
    outcomes,
    ({ approximation }) => approximation,
    ({ mean, rmse, claimDeviation, paths }) => [
      ...[mean, rmse].map((amount) => estimate(moneyNotation([mean, rmse]), amount)),
      estimate(moneyNotation([claimDeviation]), claimDeviation),
      estimate({ ...PERCENT, decimals: 2 }, rmse / claimDeviation),
      count(paths),
    ],
  );
  const titles = [
    ...columns('Runs', 'Mean error', 'RMSE', 'Deviation of the book'),
    ...reportColumns('RMSE ÷ deviation', 'Paths'),
  ];
  const terminal = { title: 'error of training on a grouped book, in money today. Evaluation is on the full book' };
  return {
    title: 'Grouping in training',
    order: 75,
    before: [
      paragraph`Training used a quicker stand-in for the claim: for a book, its model points in groups.
        ${strong('Evaluation is on the full book')}, so the hedging errors already hold whatever the grouping costs.
        The error below is how far a path’s cash flows under grouping lie above the full book’s, in money today. Beside it
        stands the standard deviation of the full book’s, which is the risk to be hedged.`,
    ],
    parts: [{ kind: 'table', columns: titles, rows, terminal }],
  };
}

export function present(outcomes: readonly Outcome<TrainResult>[]): Presentation {
  return {
    sections: [
      budgetSection(outcomes),
      keptSection(outcomes),
      { title: 'Learning curves', order: 70, parts: [learningChart(outcomes)] },
      groupingSection(outcomes),
    ],
    answer: { paragraphs: keptAnswer(outcomes), order: 20 },
    figures: figuresOf(outcomes, ({ approximation, kept, validationLoss, baseline, budget }) => [
      ...prefixed('approximation.', Object.entries(approximation ?? {})),
      ['kept', kept],
      ['stopped', budget?.stopped],
      ['validationLoss', baseline && validationLoss],
      ...prefixed('baseline.', Object.entries(baseline ?? {})),
    ]),
  };
}
