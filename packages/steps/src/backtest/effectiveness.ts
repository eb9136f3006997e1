import type { BacktestEffectiveness, BacktestFigures, BacktestResult, Cell, LineChart } from '@longhedge/core';
import type { MonthsEffectiveness, Notation, Outcome, Part, Point, Row } from '@longhedge/core';
import { moneyNotation } from '@longhedge/core/presentation';
import {
  baselineRow,
  columns,
  count,
  estimate,
  heading,
  paragraph,
  prefixed,
  prose,
  reportColumns,
  runRow,
  type Scalar,
} from '../layout.js';
import { distinctBaselines } from './caveats.js';
import { hedgesOf, yearOf } from './charts.js';

type Tested = Outcome<BacktestResult>;

const PERCENT: Notation = { unit: { size: 0.01, suffix: '%' }, decimals: 1, fixed: true };

/** Each span of months, under its title. */
function spansOf({ all, calm, crises }: BacktestEffectiveness): [string, MonthsEffectiveness][] {
  const spans = crises.map((each): [string, MonthsEffectiveness] => [
    `${each.name} (${each.from} to ${each.to})`,
    each,
  ]);
  return calm ? [['all', all], ['outside crises', calm], ...spans] : [['all', all], ...spans];
}

function cellsOf({ effectiveness }: BacktestFigures, { run, result }: Tested): Cell[][] {
  const money = moneyNotation([run.capital, result.rmse]);
  return (effectiveness ? spansOf(effectiveness) : []).map(([title, span]) => [
    title,
    count(span.months),
    estimate(PERCENT, span.offset),
    estimate(PERCENT, span.varianceRemoved),
    estimate(money, span.liabilityChange),
    estimate(money, span.hedgeGain),
  ]);
}

function monthsChart(tested: readonly Tested[]): LineChart {
  const panels = hedgesOf(tested, ({ fullName }) => fullName).flatMap(({ name, figures: { effectiveness } }) => {
    if (!effectiveness) return [];
    const { byMonth, crises } = effectiveness;
    const inCrisis = byMonth.filter(({ month }) => crises.some(({ from, to }) => month >= from && month <= to));
    const points = (months: typeof byMonth, hedged: boolean): Point[] =>
      months.map(({ month, liabilityChange, hedgeGain }) => ({
        x: yearOf(`${month}-15`),
        y: liabilityChange - (hedged ? hedgeGain : 0),
      }));
    return [
      { lines: [{ name, points: points(byMonth, true), faint: points(byMonth, false), dots: points(inCrisis, true) }] },
    ];
  });
  return {
    kind: 'line',
    x: { title: 'Month', scale: 'years' },
    y: { title: 'Loss in the month', scale: 'from-zero' },
    sharedY: true,
    columns: 2,
    panels,
    caption: [
      prose`The pale line is the change in the liability, and the strong one what the hedge left of it. Dots mark the
      months of a crisis.`,
    ],
  };
}

/** Empty unless some run has measured it. */
export function effectivenessParts(tested: readonly Tested[]): Part[] {
  const rows: Row[] = [
    ...tested.flatMap((each) => cellsOf(each.result, each).map((cells) => runRow(each, cells))),
    ...distinctBaselines(tested).flatMap(({ type, figures, owners }) =>
      cellsOf(figures, owners[0]).map((cells) => baselineRow(type, owners, tested, cells)),
    ),
  ];
  if (rows.length === 0) return [];
  return [
    heading('Effectiveness by month'),
    paragraph`The offset is the share of the liability’s monthly changes that the hedge’s gains made up for; above 100% it
      overshot. The variance removed counts that against it too. Amounts are means over the contracts in force. The
      liability is valued by the model, as the baseline greeks does it, which favours the hedges that share that model.`,
    {
      kind: 'table',
      columns: [
        ...columns('Hedge', 'Months', 'Count', 'Offset', 'Variance removed'),
        ...reportColumns('Change in liability', 'Gain of hedge'),
      ],
      rows,
      terminal: { title: 'hedge effectiveness by month' },
    },
    monthsChart(tested),
  ];
}

export function effectivenessScalars({ effectiveness }: BacktestFigures): Scalar[] {
  if (!effectiveness) return [];
  const { all, calm, crises } = effectiveness;
  const scalars = (name: string, span?: MonthsEffectiveness): Scalar[] =>
    span
      ? prefixed(`effectiveness.${name}.`, [
          ['offset', span.offset],
          ['varianceRemoved', span.varianceRemoved],
        ])
      : [];
  return [
    ...scalars('all', all),
    ...scalars('calm', calm),
    ...crises.flatMap((each) => scalars(`crises.${each.name}`, each)),
  ];
}
