import type { Effectiveness, EvaluateResult, LineChart, Outcome, PathRisk, Section, Table } from '@longhedge/core';
import { distinct, moneyNotation, PERCENT } from '@longhedge/core/presentation';
import { columns, estimate, footnote, having, panelsOf, paragraph, prose, runRow, strong } from '../layout.js';
import { listed } from '../sentences.js';
import { CTE_COLUMNS } from './actuarial.js';

type Followed = Outcome<PathRisk>;

function pathTable(runs: readonly Followed[]): Table {
  return {
    kind: 'table',
    columns: [
      ...columns('Run'),
      ...CTE_COLUMNS.map(({ title, side }) => ({ title, terminal: side === 'hedged' ? title.slice(0, 6) : side })),
      ...columns('Variance removed', 'Offset'),
    ],
    rows: runs.map((each) => {
      const { deficiency, standardErrors, effectiveness } = each.result;
      const money = moneyNotation([each.run.capital, deficiency.hedged['0.7'], deficiency.unhedged['0.7']]);
      const tails = CTE_COLUMNS.map(({ side, level }) =>
        estimate(money, deficiency[side][level], standardErrors.deficiency[side][level]),
      );
      const shares = [effectiveness?.varianceRemoved, effectiveness?.offset].map((share) => estimate(PERCENT, share));
      return runRow(each, [...tails, ...shares]);
    }),
    terminal: { title: 'greatest deficiency in money today, and effectiveness', standardErrors: false },
  };
}

function effectivenessChart(runs: readonly Followed[], name: keyof Effectiveness, title: string): LineChart {
  const panels = panelsOf(
    runs.filter(({ result }) => result.effectiveness),
    ({ result }) => {
      const points = (result.effectiveness?.byPeriod ?? []).map((each) => ({ x: each.time, y: 100 * each[name] }));
      return points.length === 1 ? { dots: points } : { points };
    },
  );
  return {
    kind: 'line',
    x: { title: 'End of the period, years from today', scale: 'from-zero' },
    y: { title, scale: 'from-zero' },
    panels,
  };
}

/** The greatest deficiency and the hedge's effectiveness in a table, and the effectiveness by period in charts. */
export function alongPathSections(outcomes: readonly Outcome<EvaluateResult>[]): Section[] {
  const runs = having(outcomes, 'alongPath');
  if (runs.length === 0) return [];
  const valuers = listed(distinct(runs.map(({ result }) => result.liability)));
  const before = [
    paragraph`The surplus is the portfolio less the liability, in money today, on each trading date. A path’s
      ${strong('greatest deficiency')} is the furthest that it falls below zero. CTE 70 and CTE 98 are the means of the
      worst 30% and 2% of these; unhedged, the same capital stays in cash. They are not statutory reserves.`,
    paragraph`${strong('Variance removed')} is the share of the variance of the surplus’s changes, from one date to
      the next, that the hedge takes away. ${strong('Offset')} is what the hedge gains for a rise in the liability:
      100% matches it, and below zero the hedge adds to the risk.`,
  ];
  const charts = [
    {
      ...effectivenessChart(runs, 'varianceRemoved', 'Variance removed, %'),
      caption: [
        prose`The share of the variance of the surplus’s change that the hedge removes in each period. At 100% the
        surplus is steady; below zero it moves more than with no hedge.`,
        prose`A hedge that is trained on the error at maturity may give up some of this to gain there.`,
      ],
    },
    {
      ...effectivenessChart(runs, 'offset', 'Offset, %'),
      caption: [
        prose`The hedge’s gain over the change in the liability in each period, as a slope across the paths. Below
        100% part of the liability is left open, and above it the hedge overshoots.`,
      ],
    },
  ];
  return [
    {
      title: 'Risk along the path',
      order: 12.5,
      before,
      parts: [pathTable(runs), footnote(`The liability is valued by ${valuers}, in the run’s own market.`)],
    },
    { title: 'Effectiveness by period', order: 65, parts: charts },
  ];
}
