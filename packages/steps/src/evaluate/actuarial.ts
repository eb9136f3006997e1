import {
  canonicalJson,
  type ActuarialView,
  type EvaluateResult,
  type Line,
  type LineChart,
  type Outcome,
  type Panel,
  type Point,
  type Section,
  type Table,
} from '@longhedge/core';
import { distinct, fixed, groupBy, moneyNotation, namesOf, SEPARATOR } from '@longhedge/core/presentation';
import { columns, estimate, heading, paragraph, prose, runRow, small, strong } from '../layout.js';

type Viewed = Outcome<ActuarialView>;
type Year = ActuarialView['years'][number];

/** Runs of one group whose claim has the very same cash flows, so that only the hedge's gains differ. */
interface Sharers {
  readonly title: string;
  readonly members: readonly Viewed[];
  readonly years: readonly Year[];
  readonly parts: readonly string[];
}

export const CTE_COLUMNS = [70, 98].flatMap((percent) =>
  (['hedged', 'unhedged'] as const).map((side) => ({ title: `CTE ${percent} ${side}`, side, level: percent / 100 })),
);

/** With more tables of cash flows than this, each is folded. */
const MOST_OPEN = 2;

function cteTable(viewed: readonly Viewed[]): Table {
  return {
    kind: 'table',
    columns: [
      ...columns('Run'),
      { title: 'Capital', terminal: false },
      ...CTE_COLUMNS.map(({ title, side }) => ({ title, terminal: side === 'hedged' ? title.slice(0, 6) : side })),
      { title: 'Discount factor', terminal: 'discount' },
    ],
    rows: viewed.map((each) => {
      const { cte, standardErrors, discount } = each.result;
      const money = moneyNotation([each.run.capital, cte.hedged['0.7'], cte.unhedged['0.7']]);
      const tails = CTE_COLUMNS.map(({ side, level }) =>
        estimate(money, cte[side][level], standardErrors.cte[side][level]),
      );
      return runRow(each, [estimate(money, each.run.capital), ...tails, estimate(fixed(4), discount)]);
    }),
    terminal: { title: 'mean of the worst 30% and 2% of errors, in money at maturity' },
  };
}

function sharersOf(viewed: readonly Viewed[]): Sharers[] {
  const flows = ({ groupKey, result }: Viewed): string =>
    canonicalJson([groupKey, result.years.map(({ net, parts }) => [net, parts])]);
  return groupBy(viewed, flows).map((members) => {
    const { years } = members[0].result;
    const title = members.length < viewed.length ? namesOf(members, viewed).join('; ') : '';
    return { title, members, years, parts: distinct(years.flatMap(({ parts }) => Object.keys(parts))) };
  });
}

function flowsChart(sets: readonly Sharers[]): LineChart {
  const lineOf = (years: readonly Year[], of: (year: Year) => number): Point[] =>
    years.map((year) => ({ x: year.year, y: of(year) }));
  const panels = sets.flatMap(({ title, members, years, parts }) => {
    const panel = (what: string, lines: Line[]): Panel => ({
      title: [title, what].filter(Boolean).join(SEPARATOR),
      lines: [{ name: 'Net cash flow', points: lineOf(years, ({ net }) => net) }, ...lines],
    });
    const ofParts = parts.map((name) => ({ name, points: lineOf(years, (year) => year.parts[name]) }));
    const gains = members.map(({ name, result }) => ({
      name,
      points: lineOf(result.years, (year) => year.hedgeGains),
    }));
    return [
      ...(parts.length > 0 ? [panel('The claim and its parts', ofParts)] : []),
      panel('The hedge’s gains', gains),
    ];
  });
  return {
    kind: 'line',
    x: { title: 'Year', scale: 'years' },
    y: { title: 'Mean amount', scale: 'from-zero' },
    columns: 2,
    panels,
    caption: [
      prose`Means over the test paths, in money on the dates of payment. ${strong('What the claim pays is positive and its income negative')}; the net cash flow is their sum. The hedge’s gains are what its positions earn,
      after financing and before trading costs: above zero, they help to pay. Year 1 ends a year from today.`,
    ],
  };
}

function flowsTable({ title, members, years, parts }: Sharers, folded: boolean): Table {
  const rows = years.map((year, index) => ({
    ...year,
    amounts: parts.map((name) => year.parts[name]),
    gains: members.map(({ result }) => result.years[index].hedgeGains),
  }));
  const money = moneyNotation(rows.flatMap(({ net, amounts, gains }) => [net, ...amounts, ...gains]));
  return {
    kind: 'table',
    columns: ['Year', ...parts, 'Net', ...members.map(({ name }) => ({ title: ['Hedge’s gains', small(name)] }))],
    rows: rows.map(({ year, net, standardError, amounts, gains }) => ({
      group: folded ? '' : title,
      cells: [
        year,
        ...amounts.map((amount) => estimate(money, amount)),
        estimate(money, net, standardError),
        ...gains.map((amount) => estimate(money, amount)),
      ],
    })),
    folded: folded ? `Table: ${title}` : undefined,
    terminal: false,
  };
}

/** Tail expectations and cash flows by year, for the runs that have them. */
export function actuarialSection(outcomes: readonly Outcome<EvaluateResult>[]): Section {
  const viewed = outcomes.flatMap((each) =>
    each.result.actuarial ? [{ ...each, result: each.result.actuarial }] : [],
  );
  const sets = sharersOf(viewed);
  const tables = sets.map((set) => flowsTable(set, sets.length > MOST_OPEN));
  return {
    title: 'Actuarial view',
    order: 30,
    before: [
      paragraph`CTE 70 and CTE 98 are the means of the worst 30% and the worst 2% of the results: what is owed less
        what is held, so that a positive amount is a loss beyond the capital. Unhedged, the same capital is left in cash.
        They are ${strong('in money at maturity')}, with the standard error beneath; multiply by the discount factor
        for money today. They are not statutory reserves.`,
    ],
    parts: viewed.length > 0 ? [cteTable(viewed), heading('Cash flows by year'), flowsChart(sets), ...tables] : [],
  };
}
