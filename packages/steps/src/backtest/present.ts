import type { BacktestFigures, BacktestResult, Cell, Outcome, Part, Presentation, Prose } from '@longhedge/core';
import { moneyNotation, namesOf } from '@longhedge/core/presentation';
import {
  baselineRow,
  columns,
  count,
  estimate,
  figuresOf,
  heading,
  paragraph,
  prefixed,
  reportColumns,
  runRow,
  type Scalar,
  small,
  strong,
  whose,
} from '../layout.js';
import { answerOf } from './answer.js';
import { backtestCaveats, distinctBaselines } from './caveats.js';
import { startsChart, worstWindowChart } from './charts.js';
import { effectivenessParts, effectivenessScalars } from './effectiveness.js';

type Tested = Outcome<BacktestResult>;

const COLUMNS = [
  ...columns('Hedge', 'Capital', 'Mean', 'RMSE', 'Semi-RMSE', 'Worst', 'Worst began'),
  ...reportColumns('Windows'),
];

/** The hedge is that of `run`, or one of its baselines. */
function cellsOf({ mean, rmse, semiRmse, worst, worstWindow }: BacktestFigures, { run, result }: Tested): Cell[] {
  const money = moneyNotation([run.capital, result.rmse]);
  const amounts = [run.capital, mean, rmse, semiRmse, worst].map((amount) => estimate(money, amount));
  return [...amounts, worstWindow.at(0)?.date, count(result.windows)];
}

function caveats(tested: readonly Tested[]): Prose {
  const all = backtestCaveats(tested);
  return {
    kind: 'list',
    items: all.map(({ fact, consequence, owners }) => [
      `${fact} ${consequence}`,
      owners.length < tested.length ? small(namesOf(owners, tested).join('; ')) : '',
    ]),
    terminal: all.map(({ fact, owners }) => fact + whose(owners, tested)),
  };
}

function scalars(result: BacktestResult): Scalar[] {
  const errorsOf = (figures: BacktestFigures): Scalar[] => [
    ...(['mean', 'rmse', 'semiRmse', 'worst'] as const).map((name): Scalar => [name, figures[name]]),
    ...effectivenessScalars(figures),
  ];
  const counts = ['windows', 'independentWindows', 'skippedWindows', 'windowsSeenByFit'] as const;
  return [
    ...errorsOf(result),
    ...counts.map((name): Scalar => [name, result[name]]),
    ['modelPrices', String(result.modelPrices)],
    ...prefixed('data.', Object.entries(result.data)),
    ...prefixed('fittedOn.', Object.entries(result.fittedOn ?? {})),
    ...Object.entries(result.baselines).flatMap(([type, figures]) => prefixed(`baselines.${type}.`, errorsOf(figures))),
  ];
}

/** How each run and its baselines fared on a history. */
export function present(tested: readonly Tested[]): Presentation {
  const rows = [
    ...tested.map((each) => runRow(each, cellsOf(each.result, each))),
    ...distinctBaselines(tested).map(({ type, figures, owners }) =>
      baselineRow(type, owners, tested, cellsOf(figures, owners[0])),
    ),
  ];
  const parts: Part[] = [
    caveats(tested),
    { kind: 'table', columns: COLUMNS, rows, terminal: { title: 'hedging errors on a history (positive is a loss)' } },
    ...effectivenessParts(tested),
    heading('Error by start date'),
    startsChart(tested),
    heading('The worst window'),
    worstWindowChart(tested),
  ];
  const before = [
    paragraph`Each hedge is followed through every window of a price history. A window is one whole term of the
      claim, with its prices scaled to start at the market’s spot. Its error is what is owed less what is held, in money
      at maturity: ${strong('a positive error is a loss')}. A baseline has the instruments and the capital of its
      run; one that several runs share, or that is a run itself, appears once.`,
  ];
  return {
    sections: [{ title: 'Backtest', order: 40, before, parts }],
    answer: { paragraphs: answerOf(tested), order: 30 },
    figures: figuresOf(tested, scalars),
    ownRow: true,
  };
}
