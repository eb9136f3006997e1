import type { EvaluateResult, Exposures, LineChart, Outcome, Section } from '@longhedge/core';
import { distinct, fixed, moneyNotation, SEPARATOR } from '@longhedge/core/presentation';
import { columns, estimate, having, panelsOf, paragraph, prose, runRow } from '../layout.js';
import { measureColumns, riskMeasures } from './measures.js';

type Scored = Outcome<EvaluateResult>;

/** The risk figures of the deflated errors, for runs in an economy. */
export function todaySection(outcomes: readonly Scored[]): Section {
  const runs = having(outcomes, 'today');
  const measures = riskMeasures(runs.map(({ result }) => result));
  const rows = runs.map((each) => {
    const { run, result } = each;
    const money = moneyNotation([run.capital, result.rmse]);
    const cells = measures.map(({ of }) => estimate(money, of(result), of(result.standardErrors)));
    return runRow(each, [...cells, estimate(money, result.worst)]);
  });
  const titles = [...columns('Run'), ...measureColumns(measures), ...columns('Worst')];
  return {
    title: 'Errors in money today',
    order: 11,
    before: [
      paragraph`The same errors, each discounted by the cash account of its own path. Where rates are random, these are
        not the figures at maturity times one discount factor.`,
    ],
    parts: [
      {
        kind: 'table',
        columns: titles,
        rows,
        terminal: { title: 'hedging errors in money today', standardErrors: false },
      },
    ],
  };
}

/** The exposure to each asset and to rates, for runs in an economy: its mean in a table, and its course in a chart. */
export function exposureSections(outcomes: readonly Scored[]): Section[] {
  const runs = having(outcomes, 'exposures');
  const assets = distinct(runs.flatMap(({ result }) => Object.keys(result.assets)));
  const factors = [
    ...assets.map((name) => ({ name, unit: 'Units of the asset', of: (each: Exposures) => each.assets[name] })),
    { name: 'rates', unit: 'Gain for +1 bp', of: (each: Exposures) => each.rates },
  ];
  const rows = runs.map((run) =>
    runRow(
      run,
      factors
        .map(({ of }) => of(run.result))
        .map((value) => estimate(Math.abs(value) >= 10 ? moneyNotation([value]) : fixed(4), value)),
    ),
  );
  const chart: LineChart = {
    kind: 'line',
    x: { title: 'Years from today', scale: 'from-zero' },
    y: 'Exposure',
    panels: factors.flatMap(({ name, unit, of }) =>
      panelsOf(runs, ({ result }) => ({ points: result.byDate.map((date) => ({ x: date.time, y: of(date) })) })).map(
        ({ title, lines }) => ({
          title: [title, name].filter(Boolean).join(SEPARATOR),
          y: { title: unit, scale: 'from-zero' } as const,
          lines,
        }),
      ),
    ),
    caption: [prose`The hedge’s exposure to each asset and to rates on each trading date, averaged over the paths.`],
  };
  const before = [
    paragraph`What the hedge amounts to, averaged over paths and dates. For an asset it is every position times its
      delta, in units of that asset. For rates it is what the hedge gains when all zero rates rise by a basis point.`,
  ];
  const terminal = { title: 'mean exposures, in units of each asset and in money for +1 bp of rates' };
  const titles = [...columns('Run'), ...assets, ...columns('Rates, +1 bp')];
  return [
    { title: 'Exposures', order: 13, before, parts: [{ kind: 'table', columns: titles, rows, terminal }] },
    { title: 'Exposures by asset and to rates', order: 61, parts: [chart] },
  ];
}
